//! Works out what a query needs of a document: which names, what must not be forgotten, and how much before a part.

use super::descent::{Descent, Remembered};
use super::signature::Function;
use super::syntax::{Axis, Expression, Operator, Origin, Step, Test};
use crate::events::names::Names;
use crate::events::part::Reach;
use crate::xml::interest::{Interest, NameSet};
use crate::xml::pattern::Pattern;

/// What is known of a node that an expression starts from or leads to.
#[derive(Clone, Default)]
pub struct Standpoint {
    /// The tests that it and the nodes that it lies in have passed, the innermost last.
    known: Vec<Test>,
    /// Whether all that it holds is kept already.
    is_covered: bool,
    lag: Lag,
}

/// How far a node may lie behind the one that the walk is at.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Lag {
    /// It is that node or a later one, or it lies in one that is pinned.
    #[default]
    None,
    /// It has started before, and is still open.
    Open,
    /// It may have ended too.
    Past,
}

#[derive(Clone)]
pub struct Needs {
    pub interest: Interest,
    pub remembered: Remembered,
    /// Elements that a part must see from their start.
    held: Vec<Test>,
    reach: Reach,
}

pub struct Analysis<'a> {
    pub needs: Needs,
    pub names: &'a Names,
}

pub fn pattern(test: &Test, names: &Names) -> Pattern {
    let text = |id: u32| String::from_utf8_lossy(&names[id].text).into_owned();
    match *test {
        Test::Name(name) => Pattern::Whole(text(name)),
        Test::Prefix(prefix) => Pattern::Prefix(text(prefix)),
        Test::Spaced(_, Some(local)) => Pattern::Local(text(local)),
        _ => Pattern::Any,
    }
}

impl Needs {
    /// How much of what lies before a part is needed, in a document with this `root`.
    pub fn reach(&self, root: &[u8], names: &Names) -> Reach {
        let mut whole = NameSet::default();
        self.remembered.pins.iter().chain(&self.held).for_each(|test| whole.add(pattern(test, names)));
        if whole.has(root) { Reach::All } else { self.reach }
    }
}

impl<'a> Analysis<'a> {
    pub fn new(names: &'a Names) -> Self {
        Analysis {
            needs: Needs {
                interest: Interest::default(),
                remembered: Remembered::default(),
                held: Vec::new(),
                reach: Reach::Names,
            },
            names,
        }
    }

    pub fn reach(&mut self, reach: Reach) {
        self.needs.reach = self.needs.reach.max(reach);
    }

    pub fn namespaces(&mut self) {
        self.needs.interest.add_namespaces();
        self.reach(Reach::Namespaces);
    }

    fn pin(&mut self, test: Option<&Test>) {
        self.needs.remembered.pins.push(test.cloned().unwrap_or(Test::Node));
        self.reach(Reach::Ancestors);
    }

    /// Has the earlier nodes stay that `step` finds inside `outer`. Gives how far they may lag.
    fn look_back(&mut self, step: &Step, outer: Option<&Test>) -> Lag {
        let Remembered { children, descendants, .. } = &mut self.needs.remembered;
        match (step.axis, &step.test) {
            (Axis::Attribute, _) | (_, Test::Any) => {}
            (_, test) if !test.is_of_names() => {}
            (axis, test) => {
                let is_of_children = matches!(axis, Axis::Child | Axis::FollowingSibling | Axis::PrecedingSibling);
                if is_of_children && !step.anywhere { children } else { descendants }.push(test.clone());
                self.needs.held.push(outer.cloned().unwrap_or(Test::Node));
                self.reach(Reach::Ancestors);
                return Lag::Past;
            }
        }
        self.pin(outer);
        Lag::None
    }

    /// All that the node holds is needed.
    pub fn whole(&mut self, place: &Standpoint) {
        if place.lag > Lag::None && !place.is_covered {
            self.pin(place.known.last());
        }
        match place.known.last() {
            _ if place.is_covered => {}
            Some(test) if test.is_of_names() => self.needs.interest.wholes.add(pattern(test, self.names)),
            _ => self.needs.interest.everything = true,
        }
    }

    /// Notes what a part needs for the matches of `stream` to be right, or with none, of any query.
    pub fn parts(&mut self, stream: Option<&Descent>) {
        let Some(stream) = stream.filter(|stream| stream.filters.len() + stream.tail.len() == 0) else {
            return self.reach(Reach::All);
        };
        for head in &stream.heads {
            // A text may have started before the part.
            if head.last().is_none_or(|last| !last.test.is_of_names()) {
                self.reach(Reach::All);
            }
            for (index, step) in head.iter().enumerate().filter(|(_, step)| !step.predicates.is_empty()) {
                let parent = index
                    .checked_sub(1)
                    .filter(|_| !step.anywhere)
                    .map_or(Test::Node, |before| head[before].test.clone());
                let held = [
                    (step.is_positional && step.axis == Axis::Child).then_some(parent),
                    (index + 1 < head.len()).then(|| step.test.clone()),
                ];
                for test in held.into_iter().flatten() {
                    self.needs.held.push(test);
                    self.reach(Reach::Ancestors);
                }
            }
        }
    }

    fn step(&mut self, step: &Step, mut place: Standpoint) -> Standpoint {
        let (axis, test) = (step.axis, &step.test);
        if step.anywhere && !step.is_downward() {
            place = self.step(&Step::new(Axis::DescendantOrSelf, Test::Node, Vec::new()), place);
        }
        let goes_down = matches!(axis, Axis::Child | Axis::Descendant | Axis::DescendantOrSelf)
            || step.anywhere && axis == Axis::Attribute;
        let parent =
            Standpoint { known: place.known[..place.known.len().saturating_sub(1)].to_vec(), ..Standpoint::default() };
        match axis {
            Axis::Attribute => {
                let owner = place.known.last().filter(|_| !step.anywhere);
                let owner = owner.map_or(Pattern::Any, |owner| pattern(owner, self.names));
                self.needs.interest.add_attribute(owner, pattern(test, self.names));
            }
            _ if test.is_of_names() => self.needs.interest.elements.add(pattern(test, self.names)),
            // Where one text ends and the next starts depends on all that lies between them.
            _ if goes_down => self.whole(&place),
            Axis::FollowingSibling | Axis::PrecedingSibling => self.whole(&parent),
            Axis::Following | Axis::Preceding => self.needs.interest.everything = true,
            _ => {}
        }
        let lag = match (axis, place.lag) {
            (_, Lag::Open | Lag::Past) if goes_down => self.look_back(step, place.known.last()),
            (Axis::Preceding, _) | (Axis::Following, Lag::Past) => self.look_back(step, None),
            (Axis::PrecedingSibling, _) | (Axis::FollowingSibling, Lag::Past) => {
                self.look_back(step, parent.known.last())
            }
            (Axis::Own, lag) => lag,
            (_, lag) if axis.is_upward() => {
                self.reach(Reach::Ancestors);
                lag.max(Lag::Open)
            }
            _ => Lag::None,
        };
        // What lies around a node that has ended may be gone, whatever is pinned inside it.
        let lag = if place.lag == Lag::Past { Lag::Past } else { lag };
        if let Test::Spaced(..) = test {
            self.namespaces();
        }
        let stays = matches!(axis, Axis::Own | Axis::Parent) && *test == Test::Node;
        let mut known = match axis {
            Axis::Own if stays => place.known,
            Axis::Child | Axis::Attribute if !step.anywhere => place.known,
            Axis::Own | Axis::FollowingSibling | Axis::PrecedingSibling => parent.known,
            Axis::Parent if stays => parent.known,
            _ => Vec::new(),
        };
        known.extend((!stays).then(|| test.clone()));
        let is_covered = match axis {
            Axis::Own => place.is_covered,
            Axis::DescendantOrSelf | Axis::AncestorOrSelf if place.is_covered => axis == Axis::DescendantOrSelf,
            _ => axis == Axis::Attribute || !axis.is_upward() && !test.is_of_names(),
        };
        let place = Standpoint { known, is_covered, lag };
        step.predicates.iter().for_each(|predicate| _ = self.expression(predicate, &place, false));
        place
    }

    /// Notes what `expression` needs from the `context`, and gives where it leads. `by_value` is whether the string values
    /// of those nodes are needed.
    pub fn expression(&mut self, expression: &Expression, context: &Standpoint, by_value: bool) -> Vec<Standpoint> {
        let places = match expression {
            Expression::Path(path) => {
                let starts = match &path.origin {
                    Origin::Context => vec![context.clone()],
                    Origin::Root => {
                        let is_inner = context.lag > Lag::None || !context.known.is_empty();
                        self.reach(if is_inner { Reach::All } else { Reach::Names });
                        vec![Standpoint { lag: if is_inner { Lag::Open } else { Lag::None }, ..Standpoint::default() }]
                    }
                    Origin::Filter(filter) => self.expression(&filter.0, context, false),
                };
                // Several are taken as one of which little is known, or else nested unions would take exponential time.
                let start = match &starts[..] {
                    [only] => only.clone(),
                    _ => Standpoint {
                        known: vec![Test::Node],
                        lag: starts.iter().map(|start| start.lag).max().unwrap_or_default(),
                        is_covered: starts.iter().all(|start| start.is_covered),
                    },
                };
                let start = if let Origin::Filter(filter) = &path.origin { self.step(&filter.1, start) } else { start };
                let place = path.steps.iter().fold(start, |place, step| self.step(step, place));
                if path.steps.is_empty() && starts.len() > 1 { starts } else { vec![place] }
            }
            Expression::Union(members) => {
                members.iter().flat_map(|member| self.expression(member, context, false)).collect()
            }
            Expression::Call(function, arguments) => {
                arguments.iter().for_each(|argument| _ = self.expression(argument, context, function.reads_values()));
                self.call(*function)
            }
            Expression::Chain(operands, operators) => {
                let by_value = !matches!(operators[0], Operator::And | Operator::Or);
                operands.iter().for_each(|operand| _ = self.expression(operand, context, by_value));
                Vec::new()
            }
            Expression::Shared(shared) => self.expression(&shared.inner, context, false),
            Expression::Streamed | Expression::Literal(_) | Expression::Number(_) => Vec::new(),
        };
        places.iter().filter(|_| by_value).for_each(|place| self.whole(place));
        places
    }

    fn call(&mut self, function: Function) -> Vec<Standpoint> {
        match function {
            Function::NamespaceUri => self.namespaces(),
            Function::Lang => {
                self.needs.interest.add_attribute(Pattern::Any, Pattern::Whole("xml:lang".into()));
                self.reach(Reach::Ancestors);
            }
            Function::Id => {
                self.needs.interest.add_attribute(Pattern::Any, Pattern::Any);
                self.pin(None);
                return vec![Standpoint { known: vec![Test::Any], ..Standpoint::default() }];
            }
            _ => {}
        }
        Vec::new()
    }
}
