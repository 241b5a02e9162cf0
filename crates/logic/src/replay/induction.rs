//! The inductions by which Walnut proves an automaton that it reads from a file.
//!
//! Each command moves one track, since Walnut would multiply all the adders of a call together.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// A relation on the tracks a, b, c and so on, and last n.
pub(super) enum Claim<'a> {
    /// The relation G of a range, with the text of ψ and the step of each line.
    Range { holds: &'a str, steps: &'a [i32] },
    /// n is the constant plus each factor times its track. None of those is negative.
    Sum { factors: &'a [BigInt], constant: &'a BigInt },
}

/// The commands about the relation `name`, as they are being written.
struct Induction<'a> {
    name: &'a str,
    base: &'a str,
    tracks: String,
    script: String,
}

impl Claim<'_> {
    /// The tracks before n.
    fn starts(&self) -> Vec<String> {
        let count = match self {
            Claim::Range { steps, .. } => steps.len(),
            Claim::Sum { factors, .. } => factors.len(),
        };
        ('a'..).take(count).map(String::from).collect()
    }

    /// What it says.
    pub fn meaning(&self, base: &str) -> String {
        match self {
            Claim::Range { holds, steps } => {
                let lines = steps.iter().zip('a'..).map(|(step, line)| match step {
                    0 => line.to_string(),
                    1 => format!("{line}+t"),
                    -1 => format!("{line}-t"),
                    _ => format!("{line}{step:+}*t"),
                });
                let (lines, starts) = (Vec::from_iter(lines).join(","), self.starts().join(","));
                format!("for each t<n, {holds} holds at ({starts}) = ({lines}) in {base}")
            }
            Claim::Sum { factors, constant } => {
                let terms = factors.iter().zip('a'..).map(|(factor, track)| format!("{factor}*{track}+"));
                format!("n={}{constant} in {base}", String::from_iter(terms))
            }
        }
    }

    /// The commands that take the relation `name` from the file of its guess, and prove it to be this one.
    pub fn proof(&self, name: &str, base: &str) -> String {
        let tracks = self.starts().join(",") + ",n";
        let script = format!(
            "\n# ${name}({tracks}) says: {}.\n\
             # Its automaton was guessed. The two negations drop what the file says of invalid words.\n\
             def {name} \"?{base} ~(~${name}_guess({tracks}))\";\n",
            self.meaning(base)
        );
        let mut induction = Induction { name, base, tracks, script };
        match self {
            Claim::Range { holds, steps } => induction.of_range(holds, steps),
            Claim::Sum { factors, constant } => induction.of_sum(&self.starts(), factors, constant),
        }
        induction.script
    }
}

impl Induction<'_> {
    /// The laws of [`range::induction`](crate::range), in which G(a + c, n) is false if some aₖ + cₖ is negative.
    fn of_range(&mut self, holds: &str, steps: &[i32]) {
        self.script += "# It is right by induction on n.\n";
        self.check("base", &format!("n=0 => {}", self.call(self.name)));
        let mut rest = self.name.to_owned();
        for (&step, line) in steps.iter().zip('a'..) {
            rest = self.moved(&rest, line, &step.into(), &format!("next_{line}"));
        }
        let longer = self.moved(self.name, 'n', &1.into(), "next_n");
        self.check("step", &format!("{} <=> (({holds}) & (n=0 | {}))", self.call(&longer), self.call(&rest)));
    }

    /// The value where all the other tracks are 0, and what one more on each adds to it.
    fn of_sum(&mut self, starts: &[String], factors: &[BigInt], constant: &BigInt) {
        self.script += "# It is right by induction on each track but the last.\n";
        let origin = starts.join("=0 & ") + "=0";
        self.check("base", &format!("({origin}) => ({} <=> n={constant})", self.call(self.name)));
        for (factor, track) in factors.iter().zip('a'..) {
            let next = self.moved(self.name, track, &1.into(), &format!("next_{track}"));
            let raised = self.moved(self.name, 'n', &-factor, &format!("raised_{track}"));
            self.check(&format!("step_{track}"), &format!("{} <=> {}", self.call(&next), self.call(&raised)));
        }
    }

    fn call(&self, relation: &str) -> String {
        format!("${relation}({})", self.tracks)
    }

    fn check(&mut self, role: &str, law: &str) {
        let Induction { name, base, tracks, script } = self;
        *script += &format!("eval {name}_{role} \"?{base} A{tracks} {law}\";\n");
    }

    /// The name of a relation that is `from` with `step` added to `track`. It is false where the sum is negative.
    fn moved(&mut self, from: &str, track: char, step: &BigInt, role: &str) -> String {
        if step.is_zero() {
            return from.into();
        }
        let equation =
            if step.is_positive() { format!("u={track}+{step}") } else { format!("u+{}={track}", -step) };
        let (new, arguments) = (format!("{}_{role}", self.name), self.tracks.replace(track, "u"));
        self.script += &format!("def {new} \"?{} Eu {equation} & ${from}({arguments})\";\n", self.base);
        new
    }
}
