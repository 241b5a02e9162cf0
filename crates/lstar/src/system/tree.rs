//! The prefix tree of everything that a system has answered.
//!
//! Most nodes lie on the tail of one run, so a node stores its only child in place, and gets a row with a
//! slot for each input when it has a second.

use crate::{Error, Input, Machine};

/// An output, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(pub u32);

/// A word that has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node(pub u32);

impl Node {
    pub const ROOT: Node = Node(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
enum Children {
    None,
    One(Node),
    /// The number of a row, in which the root stands for no child.
    Row(u32),
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    parent: Node,
    input: Input,
    label: Label,
    children: Children,
    /// Whether this run has asked for it. A learner sees no other node, so that with the answers of an
    /// earlier run it repeats that run, and needs no new ones.
    revealed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Tree {
    entries: Vec<Entry>,
    rows: Vec<Node>,
    inputs: usize,
    /// The output on the empty word, unless the system is a Mealy machine.
    pub initial: Option<Label>,
}

impl Tree {
    pub fn new(inputs: usize) -> Self {
        let root = Entry {
            parent: Node::ROOT,
            input: Input(0),
            label: Label(0),
            children: Children::None,
            revealed: true,
        };
        Tree { entries: vec![root], rows: Vec::new(), inputs, initial: None }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn input_count(&self) -> usize {
        self.inputs
    }

    pub fn inputs(&self) -> impl Iterator<Item = Input> + Clone + use<> {
        (0..self.inputs as u32).map(Input)
    }

    /// Makes room for `inputs` inputs in all.
    pub fn widen(&mut self, inputs: usize) {
        let absent = std::iter::repeat_n(&Node::ROOT, inputs - self.inputs);
        self.rows = self
            .rows
            .chunks(self.inputs.max(1))
            .flat_map(|row| row.iter().chain(absent.clone()))
            .copied()
            .collect();
        self.inputs = inputs;
    }

    /// The output on the last symbol of the node's word.
    #[inline]
    pub fn label(&self, node: Node) -> Label {
        self.entries[node.index()].label
    }

    /// The output of the state that the node's word leads to, unless the system is a Mealy machine.
    pub fn state_label(&self, node: Node) -> Option<Label> {
        self.initial.map(|initial| if node == Node::ROOT { initial } else { self.label(node) })
    }

    /// The child on `input`, revealed or not.
    #[inline]
    pub fn stored_child(&self, node: Node, input: Input) -> Option<Node> {
        match self.entries[node.index()].children {
            Children::None => None,
            Children::One(child) => (self.entries[child.index()].input == input).then_some(child),
            Children::Row(row) => Some(self.rows[row as usize * self.inputs + input.index()])
                .filter(|&child| child != Node::ROOT),
        }
    }

    #[inline]
    pub fn child(&self, node: Node, input: Input) -> Option<Node> {
        self.stored_child(node, input).filter(|child| self.entries[child.index()].revealed)
    }

    #[inline]
    pub fn children(&self, node: Node) -> impl Iterator<Item = (Input, Node)> + '_ {
        let slots = match &self.entries[node.index()].children {
            Children::None => &[][..],
            Children::One(child) => std::slice::from_ref(child),
            Children::Row(row) => &self.rows[*row as usize * self.inputs..][..self.inputs],
        };
        slots.iter().filter(|&&child| child != Node::ROOT).filter_map(|&child| {
            let entry = &self.entries[child.index()];
            entry.revealed.then_some((entry.input, child))
        })
    }

    pub fn is_leaf(&self, node: Node) -> bool {
        matches!(self.entries[node.index()].children, Children::None)
    }

    /// Adds a child, not yet revealed, where there is none on `input`.
    pub fn add(&mut self, parent: Node, input: Input, label: Label) -> Node {
        let child = Node(self.entries.len() as u32);
        self.entries.push(Entry { parent, input, label, children: Children::None, revealed: false });
        let row = match self.entries[parent.index()].children {
            Children::None => {
                self.entries[parent.index()].children = Children::One(child);
                return child;
            }
            Children::One(sibling) => {
                let row = self.rows.len() / self.inputs;
                self.rows.resize(self.rows.len() + self.inputs, Node::ROOT);
                self.rows[row * self.inputs + self.entries[sibling.index()].input.index()] = sibling;
                self.entries[parent.index()].children = Children::Row(row as u32);
                row
            }
            Children::Row(row) => row as usize,
        };
        self.rows[row * self.inputs + input.index()] = child;
        child
    }

    /// Reveals a node whose parent is revealed.
    pub fn reveal(&mut self, node: Node) {
        self.entries[node.index()].revealed = true;
    }

    pub fn hide_all(&mut self) {
        self.entries.iter_mut().skip(1).for_each(|entry| entry.revealed = false);
    }

    /// The nodes after the root on the way to `node`, each with its input.
    pub fn path(&self, mut node: Node) -> Vec<(Input, Node)> {
        let mut path = Vec::new();
        while node != Node::ROOT {
            path.push((self.entries[node.index()].input, node));
            node = self.entries[node.index()].parent;
        }
        path.reverse();
        path
    }

    /// The length of the node's word.
    pub fn depth(&self, node: Node) -> usize {
        let parent = |&node: &Node| (node != Node::ROOT).then(|| self.entries[node.index()].parent);
        std::iter::successors(Some(node), parent).count() - 1
    }

    pub fn word(&self, node: Node) -> Vec<Input> {
        self.path(node).into_iter().map(|(input, _)| input).collect()
    }

    /// The nodes whose label is the first on their word that `machine` gets wrong, shortest first.
    pub fn disagreements(&self, machine: &impl Machine<Output = Label>, hidden_too: bool) -> Vec<Node> {
        // A parent comes before its children, so one pass in the order of storage walks the whole tree.
        let (mut reached, mut found) = (Vec::with_capacity(self.entries.len()), Vec::new());
        reached.push(Some((machine.start(), 0u32)));
        for (entry, node) in self.entries.iter().zip((0..).map(Node)).skip(1) {
            let from = reached[entry.parent.index()].filter(|_| entry.revealed || hidden_too);
            reached.push(from.and_then(|(state, depth)| {
                if *machine.move_output(state, entry.input) == entry.label {
                    return Some((machine.step(state, entry.input), depth + 1));
                }
                found.push((depth, node));
                None
            }));
        }
        found.sort_by_key(|&(depth, _)| depth);
        found.into_iter().map(|(_, node)| node).collect()
    }
}

/// A system as a learner sees it: a tree that grows where it is asked to.
pub(crate) trait Probe {
    fn tree(&self) -> &Tree;

    /// The child of `node` on `input`. If that is new, the system reads the word of `node` first, unless
    /// the current run has just ended there.
    fn extend(&mut self, node: Node, input: Input) -> Result<Node, Error>;

    /// Tells the words that will be run next, in order. They are not read unless that helps the system.
    fn announce(&mut self, _words: &mut dyn Iterator<Item = Vec<Input>>) {}

    /// Ends the current run.
    fn end_run(&mut self);

    /// Fails if `states` is past the limit.
    fn admit(&mut self, states: usize) -> Result<(), Error>;

    /// The node of the word of `from` followed by `word`, in a run of its own.
    fn run(&mut self, from: Node, word: &[Input]) -> Result<Node, Error> {
        let end = word.iter().try_fold(from, |node, &input| self.extend(node, input));
        self.end_run();
        end
    }
}
