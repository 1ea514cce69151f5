//! `sci` on the files of a game.

use crate::sandbox::Sandbox;

const MAIN: &str = "(script# 0) (include game.sh) (public Start 0)
(local gScore = BONUS)
(procedure (Start) (Prints {started}))
(procedure (Helper) 1)";

const MAZE: &str = "(script# 7) (use Main) (public Award 3)
(define points 0)
(local calls = 100)
(procedure (Award) (+= gScore (Helper) ) (++ calls) gScore)
(procedure (Helper) 20)";

fn game() -> Sandbox {
    Sandbox::new()
        .with("src/main.sc", MAIN)
        .with("src/maze.sc", MAZE)
        .with("src/GAME.SH", "(include ..\\inc\\game.sh) (include \"my_sys.sh\") (define BONUS (+ BASE 1))")
        .with("inc/game.sh", "(include ../src/game.sh)")
        .with("system/MY_SYS.SH", "(enum 4 BASE)")
        .with("src/room.sc", "(extern Prize 7 3) (local calls) (procedure (Enter points) (+ points calls (Prize) (Helper))) (procedure (Helper) 300) (procedure (Award) -1)")
}

#[test]
fn files_keep_their_own_names_and_share_the_public_ones() {
    let files = "src/room.sc src/maze.sc src/main.sc -I system";
    assert_eq!(game().run(&format!("sci run {files}")).ends(0, "started").out, "started\n");
    let run = game().run(&format!("sci run {files} --call '(Enter 1000)'")).ends(0, "1325");
    assert_eq!((&*run.out, &*run.err), ("1325\n", ""));
    let run = game().run("sci run src/maze.sc src/room.sc src/main.sc -I system --call '(Award)'");
    assert_eq!(run.ends(0, "25").out, "25\n");
}

#[test]
fn a_missing_include_is_named_and_nothing_is_guessed_for_it() {
    game().run("sci check src/main.sc").complains(0, "included file `my_sys.sh`");
    assert_eq!(game().run("sci check -I system src/main.sc").ends(0, "").err, "");
    game().run("sci run src/main.sc --call gScore").complains(1, "unknown name `BASE`");
    game().run("sci check src/maze.sc").complains(0, "another file must declare `gScore`");
}

#[test]
fn an_error_in_an_included_file_shows_its_place_there() {
    let sandbox = Sandbox::new().with("a.sc", "(include b.sh)").with("b.sh", "\n(define X");
    sandbox.run("sci check a.sc").complains(1, "b.sh:2:1");
}

#[test]
fn a_file_from_dos_loads() {
    let bytes = b"; \xC9\xCD\xBB\r\n(Prints {T\x81r})\r\n\x1a(\0\xff";
    assert_eq!(Sandbox::new().with("a.sc", bytes).run("sci run a.sc").ends(0, "Tür").out, "Tür\n");
}
