//! A prefix tree whose nodes can be merged, and the merge undone.

use crate::Input;
use crate::system::Label;

/// A node of the tree. The first is the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NodeId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct EdgeId(usize);

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    label: Option<Label>,
    first_edge: Option<EdgeId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub input: Input,
    pub label: Option<Label>,
    pub target: NodeId,
    next: Option<EdgeId>,
}

/// A Moore machine's outputs label the nodes, and a Mealy machine's the edges. A label is `None` where
/// the data say nothing.
#[derive(Clone, Debug)]
pub(super) struct Folding {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// What the last merge changed, as it was, and how many edges there were.
    old_nodes: Vec<(NodeId, Node)>,
    old_edges: Vec<(EdgeId, Edge)>,
    old_edge_count: usize,
}

/// The label that two make together, or `None` if they clash. Agreement is counted as evidence.
fn united(own: Option<Label>, other: Option<Label>, evidence: &mut u64) -> Option<Option<Label>> {
    match own.zip(other) {
        Some((own, other)) if own != other => None,
        both => {
            *evidence += u64::from(both.is_some());
            Some(own.or(other))
        }
    }
}

impl Folding {
    pub const ROOT: NodeId = NodeId(0);

    pub fn new() -> Self {
        Folding {
            nodes: vec![Node::default()],
            edges: Vec::new(),
            old_nodes: Vec::new(),
            old_edges: Vec::new(),
            old_edge_count: 0,
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn label(&self, node: NodeId) -> Option<Label> {
        self.nodes[node.0].label
    }

    pub fn label_mut(&mut self, node: NodeId) -> &mut Option<Label> {
        &mut self.nodes[node.0].label
    }

    pub fn edge(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.0]
    }

    pub fn edge_label_mut(&mut self, edge: EdgeId) -> &mut Option<Label> {
        &mut self.edges[edge.0].label
    }

    pub fn edges_of(&self, node: NodeId) -> impl Iterator<Item = EdgeId> + '_ {
        std::iter::successors(self.nodes[node.0].first_edge, |&edge| self.edge(edge).next)
    }

    pub fn edge_on(&self, node: NodeId, input: Input) -> Option<EdgeId> {
        self.edges_of(node).find(|&edge| self.edge(edge).input == input)
    }

    fn link(&mut self, node: NodeId, input: Input, label: Option<Label>, target: NodeId) -> EdgeId {
        let edge = EdgeId(self.edges.len());
        self.edges.push(Edge { input, label, target, next: self.nodes[node.0].first_edge.replace(edge) });
        edge
    }

    /// The edge on `input`, which leads to a new node if there was none.
    pub fn grow(&mut self, node: NodeId, input: Input) -> EdgeId {
        self.edge_on(node, input).unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.link(node, input, None, NodeId(self.nodes.len() - 1))
        })
    }

    /// Turns `edge` to `state`, folds in the tree that was behind it, and gives the number of labels that
    /// agreed. If two clash it gives `None`, and nothing has changed.
    pub fn merge(&mut self, edge: EdgeId, state: NodeId) -> Option<u64> {
        self.old_nodes.clear();
        self.old_edges.clear();
        self.old_edges.push((edge, self.edges[edge.0]));
        self.old_edge_count = self.edges.len();
        let subtree = std::mem::replace(&mut self.edges[edge.0].target, state);
        let evidence = self.fold(state, subtree);
        if evidence.is_none() {
            self.undo();
        }
        evidence
    }

    fn fold(&mut self, state: NodeId, subtree: NodeId) -> Option<u64> {
        let (mut pairs, mut evidence) = (vec![(state, subtree)], 0);
        while let Some((kept, gone)) = pairs.pop() {
            let (own, other) = (self.nodes[kept.0], self.nodes[gone.0]);
            self.old_nodes.push((kept, own));
            self.nodes[kept.0].label = united(own.label, other.label, &mut evidence)?;
            let mut next = other.first_edge;
            while let Some(edge) = next.map(|edge| self.edges[edge.0]) {
                match self.edge_on(kept, edge.input) {
                    Some(same) => {
                        let own = self.edges[same.0];
                        self.old_edges.push((same, own));
                        self.edges[same.0].label = united(own.label, edge.label, &mut evidence)?;
                        pairs.push((own.target, edge.target));
                    }
                    None => _ = self.link(kept, edge.input, edge.label, edge.target),
                }
                next = edge.next;
            }
        }
        Some(evidence)
    }

    /// Takes the last merge back.
    pub fn undo(&mut self) {
        self.old_nodes.drain(..).rev().for_each(|(node, before)| self.nodes[node.0] = before);
        self.old_edges.drain(..).rev().for_each(|(edge, before)| self.edges[edge.0] = before);
        self.edges.truncate(self.old_edge_count);
    }
}
