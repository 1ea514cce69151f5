//! Differences that a script can take out of CindyJS. If it then agrees with us, they were the cause.

use crate::program::{Node, Program};

pub struct Mend {
    pub reason: &'static str,
    /// The functions or templates whose arguments it changes.
    heads: &'static [&'static str],
    change: Change,
}

enum Change {
    /// This stands for each argument, `it`.
    Arguments(&'static str),
    /// The arguments are evaluated before the call.
    Eager,
}

pub const MENDS: &[Mend] = &[
    Mend {
        reason: "a negative number lies below the branch cut",
        heads: &["sqrt", "√$R", "log", "arcsin", "arccos", "arctan", "arctan2"],
        // Adding zero turns -0 into 0.
        change: Change::Arguments("if(iscomplex(it), it + 0, it)"),
    },
    Mend {
        reason: "a power of a negative number",
        heads: &["pow", "($C ^ $C)"],
        change: Change::Arguments(
            "if(iscomplex(it), if(im(it) == 0 & re(it) < 0, it + 10^(-200) * i, it), it)",
        ),
    },
    Mend {
        reason: "a list is an angle",
        heads: &["($V * $V)"],
        change: Change::Arguments("if(islist(it), apply(it, #), it)"),
    },
    Mend {
        reason: "homogeneous coordinates are scaled",
        heads: &["map", "pointreflect"],
        change: Change::Arguments(
            "if(ispoint(it) % isline(it), it.homog / it.homog_3, if(isnumbervector(it) & length(it) == 3,
                if(it_3 == 0, it, it / it_3), it))",
        ),
    },
    Mend {
        reason: "a line is an element",
        heads: &["para", "parallel", "perp", "perpendicular", "halfplane"],
        change: Change::Arguments("if(isline(it), line(it.homog), it)"),
    },
    Mend {
        reason: "the text of a Boolean is no string",
        heads: &["text"],
        change: Change::Arguments(r#"if(it == true, "true", if(it == false, "false", it))"#),
    },
    Mend {
        reason: "each argument is evaluated once",
        heads: &[
            "clip",
            "international",
            "clearimage",
            "drawimage",
            "imagergb",
            "imagergba",
            "canvas",
        ],
        change: Change::Eager,
    },
];

impl Mend {
    pub fn applies_to(&self, program: &Program) -> bool {
        program.nodes().iter().any(|(node, _)| self.heads.contains(&node.head()))
    }

    /// The nodes keep their places.
    pub fn apply(&self, program: &Program) -> Program {
        program.changed(|_, node| {
            if self.heads.contains(&node.head()) {
                node.template = self.template(node);
            }
        })
    }

    fn template(&self, node: &Node) -> String {
        let mut parts = node.template.split('$');
        let (mut before, mut call) = (String::new(), parts.next().unwrap_or_default().to_owned());
        for (index, part) in parts.enumerate() {
            let (sort, rest) = part.split_at(1);
            call += &match self.change {
                Change::Arguments(argument) => format!("eval({argument}, it -> ${sort}){rest}"),
                Change::Eager => {
                    before += &format!("held{index} = [${sort}]; ");
                    format!("held{index}_1{rest}")
                }
            };
        }
        format!("({before}{call})")
    }
}
