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
    /// This stands for the whole template, and has its holes in the same order.
    Whole(&'static str),
}

/// Either side may have the -0, so this is for both.
pub const UNSIGNED_ZEROS: Mend = Mend {
    reason: "a zero has another sign",
    heads: &["arctan2"],
    change: Change::Arguments(
        "if(iscomplex(it), it + 0, if(isnumbervector(it), apply(it, # + 0), it))",
    ),
};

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
        heads: &["($V * $V)", "($Q * $P)", "($Q * $Q)"],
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
        reason: "the right side of a system is a matrix",
        heads: &["linearsolve($A, $A)"],
        // Column by column. A singular system warns once, and has no solution.
        change: Change::Whole(
            "eval(if(!ismatrix(right), linearsolve(left, right),
                if(if(isnumbermatrix(left), det(left)) == 0,
                    linearsolve(left, column(right, 1)); if(false, 1),
                    transpose(apply(transpose(right), linearsolve(left, #))))), left -> $A, right -> $A)",
        ),
    },
    Mend {
        reason: "a derivative is taken at no number",
        heads: &["d($A, $A)", "d($O, $O)"],
        change: Change::Whole("(curve() := $A; eval(if(iscomplex(it), d(curve(), it)), it -> $A))"),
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
        program.nodes().iter().any(|(node, _)| self.is_for(node))
    }

    /// The nodes keep their places.
    pub fn apply(&self, program: &Program) -> Program {
        program.changed(|_, node| {
            if self.is_for(node) {
                node.template = self.template(node);
            }
        })
    }

    fn is_for(&self, node: &Node) -> bool {
        self.heads.contains(&node.head()) || self.heads.contains(&&*node.template)
    }

    fn template(&self, node: &Node) -> String {
        let mut parts = node.template.split('$');
        let (mut before, mut call) = (String::new(), parts.next().unwrap_or_default().to_owned());
        for (index, part) in parts.enumerate() {
            let (sort, rest) = part.split_at(1);
            call += &match self.change {
                Change::Arguments(argument) => format!("eval({argument}, it -> ${sort}){rest}"),
                Change::Whole(template) => return template.to_owned(),
                Change::Eager => {
                    before += &format!("held{index} = [${sort}]; ");
                    format!("held{index}_1{rest}")
                }
            };
        }
        format!("({before}{call})")
    }
}
