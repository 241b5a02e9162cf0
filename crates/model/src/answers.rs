//! The answers of a cache file as a prefix tree, each with its line.

use pellucid_lstar::Cache;
use std::collections::HashMap;

/// A word in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node(u32);

impl Node {
    pub const ROOT: Node = Node(0);
}

/// The number of a symbol or an output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Text(u32);

struct Step {
    parent: Node,
    input: Text,
    output: Text,
    line: usize,
}

/// Unlike a learner's [`Cache`], this has no fixed alphabet.
#[derive(Default)]
pub(crate) struct Answers {
    /// What a reset gives, and the line that says so.
    pub start: Option<(Option<String>, usize)>,
    /// The step that leads to node n is at n − 1.
    steps: Vec<Step>,
    children: HashMap<(Node, Text), Node>,
    texts: Vec<String>,
    numbers: HashMap<String, Text>,
}

impl Answers {
    pub fn len(&self) -> usize {
        self.steps.len()
    }

    fn step(&self, node: Node) -> &Step {
        &self.steps[node.0 as usize - 1]
    }

    fn text(&self, text: Text) -> &String {
        &self.texts[text.0 as usize]
    }

    fn number(&mut self, text: &str) -> Text {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            let number = Text(self.texts.len() as u32);
            self.texts.push(text.into());
            self.numbers.insert(text.into(), number);
            number
        })
    }

    /// The node after `input`, with its output and its line.
    pub fn child(&self, node: Node, input: &str) -> Option<(Node, &str, usize)> {
        let child = *self.children.get(&(node, *self.numbers.get(input)?))?;
        Some((child, self.text(self.step(child).output), self.step(child).line))
    }

    pub fn add(&mut self, parent: Node, input: &str, output: &str, line: usize) -> Node {
        let (input, output) = (self.number(input), self.number(output));
        self.steps.push(Step { parent, input, output, line });
        let child = Node(self.steps.len() as u32);
        self.children.insert((parent, input), child);
        child
    }

    /// Forgets what was first said on `line` or later.
    pub fn forget_from(&mut self, line: usize) {
        while let Some(step) = self.steps.pop_if(|step| step.line >= line) {
            self.children.remove(&(step.parent, step.input));
        }
        self.start.take_if(|(_, said)| *said >= line);
    }

    /// The inputs and outputs that lead to `node`.
    pub fn run(&self, mut node: Node) -> Vec<(String, String)> {
        let mut run = Vec::new();
        while node != Node::ROOT {
            let step = self.step(node);
            run.push((self.text(step.input).clone(), self.text(step.output).clone()));
            node = step.parent;
        }
        run.reverse();
        run
    }

    /// The answers to words over `alphabet`.
    pub fn cache(&self, alphabet: &[String]) -> Cache<String, String> {
        let mut cache = Cache::new(alphabet.to_vec());
        let Some((start, _)) = &self.start else { return cache };
        let mut is_input = vec![false; self.texts.len()];
        for text in alphabet.iter().filter_map(|symbol| self.numbers.get(symbol)) {
            is_input[text.0 as usize] = true;
        }
        let (mut is_kept, mut is_extended) = (vec![true], vec![false; self.len() + 1]);
        for step in &self.steps {
            let kept = is_kept[step.parent.0 as usize] && is_input[step.input.0 as usize];
            is_kept.push(kept);
            is_extended[step.parent.0 as usize] |= kept;
        }
        for leaf in (0..=self.len()).filter(|&node| is_kept[node] && !is_extended[node]) {
            let run = self.run(Node(leaf as u32));
            cache.insert(start.as_ref(), &run).expect("a tree has one answer to each word");
        }
        cache
    }
}
