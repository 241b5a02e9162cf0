//! The grammar of DOT: statements to nodes and edges, with defaults applied and subgraphs flattened.

use super::DotError;
use super::lexer::{Id, Lexer, Token};
use hashbrown::HashMap;
use std::rc::Rc;

const MAX_DEPTH: usize = 64;
/// Defaults and subgraphs multiply what is written. To keep reading linear, the graph written out in full
/// may be this many times as long as the text, beyond a fixed allowance.
const MAX_EXPANSION: usize = 16;
const ALLOWANCE: usize = 1 << 22;
/// About the length of an edge statement without its label.
const EDGE_LENGTH: usize = 16;

/// The attributes that say something about a machine.
#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub label: Option<Id>,
    pub shape: Option<Id>,
    pub style: Option<Id>,
    pub peripheries: Option<Id>,
    pub initial: Option<Id>,
    pub kind: Option<Id>,
}

impl Attributes {
    fn set(&mut self, settings: &[(Id, Id)]) {
        for (name, value) in settings {
            let slot = match &*name.text {
                "label" => &mut self.label,
                "shape" => &mut self.shape,
                "style" => &mut self.style,
                "peripheries" => &mut self.peripheries,
                "initial" => &mut self.initial,
                "kind" => &mut self.kind,
                _ => continue,
            };
            *slot = Some(value.clone());
        }
    }
}

/// The text of an attribute, which is empty if it is not set.
pub(super) fn value(attribute: &Option<Id>) -> &str {
    attribute.as_ref().map_or("", |id| &id.text)
}

pub(super) struct Node {
    pub name: Rc<str>,
    pub attributes: Attributes,
    /// The line of its own statement, or else of its first mention.
    pub line: usize,
}

/// An edge between two places in [`Graph::nodes`].
pub(super) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Option<Id>,
    pub line: usize,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub attributes: Attributes,
    /// The line of `digraph`.
    pub line: usize,
}

#[derive(Clone, Default)]
struct Scope {
    node: Attributes,
    edge: Attributes,
    depth: usize,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token,
    line: usize,
    graph: Graph,
    places: HashMap<Rc<str>, usize>,
    allowance: usize,
}

pub(super) fn parse(text: &str) -> Result<Graph, DotError> {
    let mut lexer = Lexer::new(text);
    let (token, line) = lexer.token()?;
    let allowance = text.len().saturating_mul(MAX_EXPANSION).saturating_add(ALLOWANCE);
    let graph = Graph { line, ..Graph::default() };
    let mut parser = Parser { lexer, token, line, graph, places: HashMap::new(), allowance };
    parser.keyword("strict")?;
    if !parser.keyword("digraph")? {
        return Err(parser.expected("`digraph`"));
    }
    parser.block(Scope::default())?;
    parser.mark(';')?;
    if parser.token != Token::End {
        return Err(parser.expected("nothing after the graph"));
    }
    Ok(parser.graph)
}

impl Parser<'_> {
    fn expected(&self, what: &str) -> DotError {
        DotError::new(self.line, format!("expected {what}, but found {}", self.token.description()))
    }

    /// Moves on if the token is `wanted`, and says whether it was.
    fn advance_if(&mut self, wanted: bool) -> Result<bool, DotError> {
        if wanted {
            (self.token, self.line) = self.lexer.token()?;
        }
        Ok(wanted)
    }

    fn mark(&mut self, mark: char) -> Result<bool, DotError> {
        self.advance_if(self.token == Token::Mark(mark))
    }

    fn keyword(&mut self, keyword: &str) -> Result<bool, DotError> {
        self.advance_if(self.token.is_keyword(keyword))
    }

    fn id(&mut self, what: &str) -> Result<Id, DotError> {
        let Token::Id(id) = self.token.clone() else { return Err(self.expected(what)) };
        self.advance_if(true)?;
        Ok(id)
    }

    fn charge(&mut self, length: usize) -> Result<(), DotError> {
        let cause = "defaults and subgraphs make the graph too large; write its edges out";
        self.allowance = self.allowance.checked_sub(length).ok_or_else(|| DotError::new(self.line, cause))?;
        Ok(())
    }

    /// An optional name and statements in braces. Returns the nodes that they mention.
    fn block(&mut self, mut scope: Scope) -> Result<Vec<usize>, DotError> {
        if scope.depth > MAX_DEPTH {
            return Err(DotError::new(self.line, format!("subgraphs are nested more than {MAX_DEPTH} deep")));
        }
        self.advance_if(matches!(self.token, Token::Id(_)))?;
        if !self.mark('{')? {
            return Err(self.expected("`{`"));
        }
        let mut members = Vec::new();
        while !self.mark('}')? {
            if !self.mark(';')? {
                self.statement(&mut scope, &mut members)?;
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    fn statement(&mut self, scope: &mut Scope, members: &mut Vec<usize>) -> Result<(), DotError> {
        let line = self.line;
        if self.keyword("node")? {
            scope.node.set(&self.settings()?);
        } else if self.keyword("edge")? {
            scope.edge.set(&self.settings()?);
        } else if self.keyword("graph")? {
            let settings = self.settings()?;
            self.graph.attributes.set(&settings);
        } else if self.at_subgraph() {
            let tails = self.endpoint(scope)?;
            self.chain(tails, line, scope, members)?;
        } else {
            let name = self.id("a statement or `}`")?;
            if self.mark('=')? {
                let setting = (name, self.id("a value")?);
                self.graph.attributes.set(&[setting]);
                return Ok(());
            }
            let nodes = self.nodes(name, line, scope)?;
            if self.token == Token::Arrow {
                return self.chain(nodes, line, scope, members);
            }
            let settings = self.settings()?;
            self.charge(nodes.len().saturating_mul(settings.iter().map(|(_, id)| id.text.len() + 1).sum()))?;
            for &node in &nodes {
                self.graph.nodes[node].attributes.set(&settings);
                self.graph.nodes[node].line = line;
            }
            members.extend(nodes);
        }
        Ok(())
    }

    fn at_subgraph(&self) -> bool {
        self.token == Token::Mark('{') || self.token.is_keyword("subgraph")
    }

    /// The nodes on one side of an arrow.
    fn endpoint(&mut self, scope: &Scope) -> Result<Vec<usize>, DotError> {
        if self.at_subgraph() {
            self.keyword("subgraph")?;
            return self.block(Scope { depth: scope.depth + 1, ..scope.clone() });
        }
        let line = self.line;
        let name = self.id("a node after `->`")?;
        self.nodes(name, line, scope)
    }

    /// The node `name` and those that follow it after commas. Ports are skipped.
    fn nodes(&mut self, mut name: Id, line: usize, scope: &Scope) -> Result<Vec<usize>, DotError> {
        let mut nodes = Vec::new();
        loop {
            let fresh = self.graph.nodes.len();
            let place = *self.places.entry(name.text.clone()).or_insert(fresh);
            if place == fresh {
                let Attributes { label, style, .. } = &scope.node;
                self.charge(value(label).len() + value(style).len())?;
                self.graph.nodes.push(Node { name: name.text, attributes: scope.node.clone(), line });
            }
            nodes.push(place);
            while self.mark(':')? {
                self.id("a port")?;
            }
            if !self.mark(',')? {
                return Ok(nodes);
            }
            name = self.id("a node after `,`")?;
        }
    }

    /// The rest of `a -> b -> c [attributes]`.
    fn chain(
        &mut self,
        first: Vec<usize>,
        line: usize,
        scope: &Scope,
        members: &mut Vec<usize>,
    ) -> Result<(), DotError> {
        let mut endpoints = vec![first];
        while self.advance_if(self.token == Token::Arrow)? {
            endpoints.push(self.endpoint(scope)?);
        }
        let mut attributes = scope.edge.clone();
        attributes.set(&self.settings()?);
        for (tails, heads) in endpoints.iter().zip(&endpoints[1..]) {
            for (&from, &to) in tails.iter().flat_map(|from| heads.iter().map(move |to| (from, to))) {
                self.charge(EDGE_LENGTH + value(&attributes.label).len())?;
                self.graph.edges.push(Edge { from, to, label: attributes.label.clone(), line });
            }
        }
        members.extend(endpoints.into_iter().flatten());
        Ok(())
    }

    /// Any number of lists `[name=value, …]`.
    fn settings(&mut self) -> Result<Vec<(Id, Id)>, DotError> {
        let mut settings = Vec::new();
        while self.mark('[')? {
            while !self.mark(']')? {
                let name = self.id("an attribute or `]`")?;
                if !self.mark('=')? {
                    return Err(self.expected(&format!("`=` after {}", super::cited(&name.text))));
                }
                settings.push((name, self.id("a value")?));
                while self.mark(',')? || self.mark(';')? {}
            }
        }
        Ok(settings)
    }
}
