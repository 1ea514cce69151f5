//! A service manager may forbid executable memory. That holds for a whole process, so this test has its own.
#![cfg(all(feature = "jit", target_os = "linux"))]

use cindyscript::Interpreter;

/// Says whether the kernel has that switch, as it does from 6.3 on.
#[allow(unsafe_code)]
fn forbid_executable_memory() -> bool {
    let (flags, unused) = (libc::c_ulong::from(libc::PR_MDWE_REFUSE_EXEC_GAIN), 0 as libc::c_ulong);
    // SAFETY: this option takes only numbers.
    unsafe { libc::prctl(libc::PR_SET_MDWE, flags, unused, unused, unused) == 0 }
}

#[test]
fn closures_run_where_machine_code_is_refused() {
    let is_refused = forbid_executable_memory();
    let mut interpreter = Interpreter::new(());
    let total = interpreter.eval("f(x) := 2 * x; sum(1..10000, f(#))").unwrap();
    assert_eq!(total.to_string(), "100010000");
    assert_eq!(interpreter.compilations() == 0, is_refused);
}
