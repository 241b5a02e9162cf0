//! The answers of a system as a prefix tree, each with its line in the journal and how often it came.

use hashbrown::HashMap;
use pellucid_lstar::{Cache, Machine, Model};

/// A word in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    heard: u32,
    /// Whether another answer to its word has taken its place.
    is_replaced: bool,
}

/// How a machine stands to the answers.
pub(crate) enum Review {
    /// The earliest answer that it gets wrong. Later answers do not change which that is.
    Differs(Node),
    /// It gets all right. There is a node, latest first, for each transition that too few replies have shown.
    Agrees { doubtful: Vec<Node> },
}

/// Unlike a learner's [`Cache`], this has no fixed alphabet.
#[derive(Default)]
pub(crate) struct Answers {
    /// What a reset gives, and the line that says so.
    pub start: Option<(Option<String>, usize)>,
    start_heard: u32,
    /// The step that leads to node n is at n − 1. One that was replaced stays, but is nobody's child.
    steps: Vec<Step>,
    /// The children that do not come straight after their parents. A run adds one, so the table stays small.
    branches: HashMap<(Node, Text), Node>,
    texts: Vec<String>,
    numbers: HashMap<String, Text>,
}

impl Answers {
    pub fn len(&self) -> usize {
        self.kept(|_| true).iter().filter(|&&is_kept| is_kept).count() - 1
    }

    fn nodes(&self) -> impl Iterator<Item = (Node, &Step)> {
        (1..).map(Node).zip(&self.steps)
    }

    fn child_on(&self, node: Node, input: Text) -> Option<Node> {
        let next = self.steps.get(node.0 as usize).filter(|step| step.parent == node && step.input == input);
        match next {
            Some(step) if !step.is_replaced => Some(Node(node.0 + 1)),
            _ => self.branches.get(&(node, input)).copied(),
        }
    }

    /// For each node, whether no answer on its way was replaced, and each input is `allowed`.
    fn kept(&self, allowed: impl Fn(Text) -> bool) -> Vec<bool> {
        let mut is_kept = vec![true];
        for step in &self.steps {
            is_kept.push(is_kept[step.parent.0 as usize] && allowed(step.input) && !step.is_replaced);
        }
        is_kept
    }

    fn step(&self, node: Node) -> &Step {
        &self.steps[node.0 as usize - 1]
    }

    fn step_mut(&mut self, node: Node) -> &mut Step {
        &mut self.steps[node.0 as usize - 1]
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

    pub fn child(&self, node: Node, input: &str) -> Option<Node> {
        self.child_on(node, *self.numbers.get(input)?)
    }

    pub fn knows(&self, word: &[String]) -> bool {
        word.iter().try_fold(Node::ROOT, |node, input| self.child(node, input)).is_some()
    }

    /// The last reply on the node's word. That of a Mealy machine's reset is empty.
    pub fn output(&self, node: Node) -> &str {
        match node {
            Node::ROOT => self.start.as_ref().and_then(|(output, _)| output.as_deref()).unwrap_or_default(),
            _ => self.text(self.step(node).output),
        }
    }

    /// The line that first gave that reply.
    pub fn line(&self, node: Node) -> usize {
        if node == Node::ROOT {
            self.start.as_ref().map_or(0, |(_, line)| *line)
        } else {
            self.step(node).line
        }
    }

    /// How often that reply has come.
    pub fn heard(&self, node: Node) -> u32 {
        if node == Node::ROOT { self.start_heard } else { self.step(node).heard }
    }

    pub fn hear(&mut self, node: Node, times: u32) {
        let heard = if node == Node::ROOT { &mut self.start_heard } else { &mut self.step_mut(node).heard };
        *heard = heard.saturating_add(times);
    }

    /// Sets what a reset gives, as yet unheard.
    pub fn set_start(&mut self, output: Option<&str>, line: usize) {
        (self.start, self.start_heard) = (Some((output.map(String::from), line)), 0);
    }

    /// Adds an answer, as yet unheard. It replaces any other to its word, and all that followed that one.
    pub fn add(&mut self, parent: Node, input: &str, output: &str, line: usize) -> Node {
        let (input, output) = (self.number(input), self.number(output));
        if let Some(earlier) = self.child_on(parent, input) {
            self.step_mut(earlier).is_replaced = true;
        }
        let child = Node(self.steps.len() as u32 + 1);
        self.steps.push(Step { parent, input, output, line, heard: 0, is_replaced: false });
        if child.0 != parent.0 + 1 {
            self.branches.insert((parent, input), child);
        }
        child
    }

    /// The node before `node`, and the input between them.
    pub fn parent(&self, node: Node) -> Option<(Node, &String)> {
        (node != Node::ROOT).then(|| (self.step(node).parent, self.text(self.step(node).input)))
    }

    /// Forgets what was first said on `line` or later.
    pub fn forget_from(&mut self, line: usize) {
        while let Some(step) = self.steps.pop_if(|step| step.line >= line) {
            self.branches.remove(&(step.parent, step.input));
        }
        self.start.take_if(|(_, said)| *said >= line);
    }

    /// The inputs and outputs that lead to `node`.
    fn run(&self, mut node: Node) -> Vec<(String, String)> {
        let mut run = Vec::new();
        while node != Node::ROOT {
            let step = self.step(node);
            run.push((self.text(step.input).clone(), self.text(step.output).clone()));
            node = step.parent;
        }
        run.reverse();
        run
    }

    pub fn word(&self, node: Node) -> Vec<String> {
        self.run(node).into_iter().map(|(input, _)| input).collect()
    }

    /// Holds `machine` to the answers over its alphabet. A transition is doubtful with fewer than `enough` replies.
    pub fn review(&self, machine: &Model<String, String>, enough: u32) -> Review {
        let inputs = Vec::from_iter(self.texts.iter().map(|text| machine.input(text)));
        let (mut reached, width) = (vec![Some(machine.start())], machine.alphabet().len());
        let mut support = vec![(0u32, None); machine.state_count() * width];
        for (node, step) in self.nodes() {
            let from = reached[step.parent.0 as usize].filter(|_| !step.is_replaced);
            let transition = from.zip(inputs[step.input.0 as usize]);
            reached.push(transition.map(|(state, input)| machine.step(state, input)));
            let Some((state, input)) = transition else { continue };
            if machine.move_output(state, input) != self.text(step.output) {
                return Review::Differs(node);
            }
            let (heard, witness) = &mut support[state.index() * width + input.index()];
            (*heard, *witness) = (heard.saturating_add(step.heard), witness.or(Some(node)));
        }
        let mut doubtful =
            Vec::from_iter(support.iter().filter_map(|&(heard, node)| node.filter(|_| heard < enough)));
        doubtful.sort_unstable_by(|a, b| b.cmp(a));
        Review::Agrees { doubtful }
    }

    /// The answers to words over `alphabet`.
    pub fn cache(&self, alphabet: &[String]) -> Cache<String, String> {
        let mut cache = Cache::new(alphabet.to_vec());
        let Some((start, _)) = &self.start else { return cache };
        let mut is_input = vec![false; self.texts.len()];
        for text in alphabet.iter().filter_map(|symbol| self.numbers.get(symbol)) {
            is_input[text.0 as usize] = true;
        }
        let is_kept = self.kept(|input| is_input[input.0 as usize]);
        let mut is_extended = vec![false; is_kept.len()];
        for (node, step) in self.nodes() {
            is_extended[step.parent.0 as usize] |= is_kept[node.0 as usize];
        }
        for leaf in (0..is_kept.len()).filter(|&node| is_kept[node] && !is_extended[node]) {
            let run = self.run(Node(leaf as u32));
            cache.insert(start.as_ref(), &run).expect("a tree has one answer to each word");
        }
        cache
    }
}
