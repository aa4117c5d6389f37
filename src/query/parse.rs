//! Parses XPath 1.0, with one function for each rule.

use super::signature::Function;
use super::strings::Regexes;
use super::syntax::{Axis, Expression, Operator, Origin, Path, Step, Test, Type};
use crate::base::error::Result;
use crate::events::names::{EMPTY, Names, XML};
use crate::scanner::Scanner;

/// What the expressions of one query share.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub names: Names,
    /// Prefixes, and their namespaces.
    pub bound: Vec<(String, String)>,
    /// The prefixes that are matched as written.
    pub unbound: Vec<u32>,
}

struct Parser<'a, 'v> {
    input: Scanner<'a>,
    vocabulary: &'v mut Vocabulary,
}

pub fn parse(text: &str, vocabulary: &mut Vocabulary) -> Result<Expression> {
    let mut parser = Parser { input: Scanner::new(text), vocabulary };
    let expression = parser.chain(0)?;
    parser.input.expect_end().map(|()| expression)
}

/// From the loosest.
const OPERATORS: [&[(&str, Operator)]; 6] = [
    &[("or", Operator::Or)],
    &[("and", Operator::And)],
    &[("=", Operator::Equal), ("!=", Operator::Unequal)],
    &[("<=", Operator::AtMost), ("<", Operator::Less), (">=", Operator::AtLeast), (">", Operator::Greater)],
    &[("+", Operator::Plus), ("-", Operator::Minus)],
    &[("*", Operator::Times), ("div", Operator::Divide), ("mod", Operator::Modulo)],
];

const AXES: [(&str, Axis); 12] = [
    ("child", Axis::Child),
    ("descendant", Axis::Descendant),
    ("descendant-or-self", Axis::DescendantOrSelf),
    ("attribute", Axis::Attribute),
    ("self", Axis::Own),
    ("parent", Axis::Parent),
    ("ancestor", Axis::Ancestor),
    ("ancestor-or-self", Axis::AncestorOrSelf),
    ("following-sibling", Axis::FollowingSibling),
    ("preceding-sibling", Axis::PrecedingSibling),
    ("following", Axis::Following),
    ("preceding", Axis::Preceding),
];

const NODE_TYPES: [(&str, Test); 4] = [
    ("node", Test::Node),
    ("text", Test::Text),
    ("comment", Test::Comment),
    ("processing-instruction", Test::Instruction(None)),
];

impl Parser<'_, '_> {
    fn sign(&mut self, sign: &str) -> bool {
        self.input.clone().name().is_none_or(|word| word == sign) && self.input.eat(sign)
    }

    /// `Expr ::= Tighter (Operator Tighter)*`, for the operators of this `level`.
    fn chain(&mut self, level: usize) -> Result<Expression> {
        let Some(signs) = OPERATORS.get(level) else { return self.unary() };
        let (mut operands, mut operators) = (vec![self.chain(level + 1)?], Vec::new());
        while let Some(&(_, operator)) = signs.iter().find(|(sign, _)| self.sign(sign)) {
            operators.push(operator);
            operands.push(self.chain(level + 1)?);
        }
        Ok(if operators.is_empty() { operands.remove(0) } else { Expression::Chain(operands, operators) })
    }

    /// `UnaryExpr ::= '-'* UnionExpr`
    fn unary(&mut self) -> Result<Expression> {
        let signs = std::iter::from_fn(|| self.input.eat("-").then_some(())).count();
        let (operand, factor) = (self.union()?, if signs % 2 == 1 { -1.0 } else { 1.0 });
        Ok(if signs == 0 {
            operand
        } else {
            Expression::Chain(vec![operand, Expression::Number(factor)], vec![Operator::Times])
        })
    }

    fn nodes(&self, expression: Expression) -> Result<Expression> {
        if expression.kind() == Type::Nodes {
            Ok(expression)
        } else {
            Err(self.input.error("expected nodes, and not a string, a number or a boolean"))
        }
    }

    /// `UnionExpr ::= PathExpr ('|' PathExpr)*`
    fn union(&mut self) -> Result<Expression> {
        let mut paths = vec![self.path()?];
        while self.input.eat("|") {
            paths.push(self.path()?);
        }
        if paths.len() == 1 {
            Ok(paths.remove(0))
        } else {
            paths.into_iter().map(|path| self.nodes(path)).collect::<Result<_>>().map(Expression::Union)
        }
    }

    /// `PathExpr ::= '/' | ('/' | '//')? Steps | PrimaryExpr Predicate* (('/' | '//') Steps)?`
    fn path(&mut self) -> Result<Expression> {
        let origin = match self.primary()? {
            Some(primary) if !self.input.sees("[") && !self.input.sees("/") => return Ok(primary),
            Some(primary) => {
                Origin::Filter(Box::new((self.nodes(primary)?, Step::new(Axis::Own, Test::Node, self.predicates()?))))
            }
            None if self.input.sees("/") => Origin::Root,
            None => Origin::Context,
        };
        let anywhere = self.input.eat("//");
        let has_steps = match origin {
            _ if anywhere => true,
            Origin::Context => true,
            Origin::Root => {
                self.input.eat("/")
                    && (["@", ".", "*"].iter().any(|sign| self.input.sees(sign)) || self.input.clone().name().is_some())
            }
            Origin::Filter(_) => self.input.eat("/"),
        };
        Ok(Expression::Path(Path::new(origin, if has_steps { self.steps(anywhere)? } else { Vec::new() })))
    }

    /// `Steps ::= Step (('/' | '//') Step)*`. Other spellings of `.` and `//` are brought to these.
    fn steps(&mut self, mut anywhere: bool) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        loop {
            let step = self.step()?;
            match (step.axis, step.test == Test::Node && step.predicates.is_empty()) {
                (Axis::Own, true) => {}
                (Axis::DescendantOrSelf, true) => anywhere = true,
                (Axis::Descendant, _) if !step.is_positional => {
                    steps.push(Step { anywhere: true, axis: Axis::Child, ..step });
                    anywhere = false;
                }
                _ => steps.push(Step { anywhere: std::mem::take(&mut anywhere), ..step }),
            }
            if self.input.eat("//") {
                anywhere = true;
            } else if !self.input.eat("/") {
                steps.extend(anywhere.then(|| Step::new(Axis::DescendantOrSelf, Test::Node, Vec::new())));
                return Ok(steps);
            }
        }
    }

    /// `Step ::= (AxisName '::' | '@')? NodeTest Predicate* | '.' | '..'`
    fn step(&mut self) -> Result<Step> {
        if let Some((_, axis)) =
            [("..", Axis::Parent), (".", Axis::Own)].into_iter().find(|(sign, _)| self.input.eat(sign))
        {
            return Ok(Step::new(axis, Test::Node, Vec::new()));
        }
        let mut ahead = self.input.clone();
        let axis = match ahead.name().filter(|_| ahead.eat("::")) {
            Some(name) => {
                let known = AXES.iter().find(|(known, _)| *known == name);
                let &(_, axis) =
                    known.ok_or_else(|| self.input.error(format!("the axis `{name}::` is not supported")))?;
                self.input = ahead;
                axis
            }
            None if self.input.eat("@") => Axis::Attribute,
            None => Axis::Child,
        };
        Ok(Step::new(axis, self.test()?, self.predicates()?))
    }

    /// `NodeTest ::= '*' | NCName ':*' | QName | NodeType '(' Literal? ')'`
    fn test(&mut self) -> Result<Test> {
        if self.input.eat("*") {
            return Ok(Test::Any);
        }
        let name = self.input.name().ok_or_else(|| self.input.error("expected a name, `*`, `@`, `.` or `text()`"))?;
        let Vocabulary { names, bound, unbound } = self.vocabulary;
        if let Some((_, test)) = NODE_TYPES.into_iter().find(|(known, _)| *known == name)
            && self.input.open("(")?
        {
            let target = if test == Test::Instruction(None) { self.input.quoted()? } else { None };
            self.input.close(")")?;
            return Ok(target.map_or(test, |target| Test::Instruction(Some(names.id(target.as_bytes())))));
        }
        let (id, is_prefix) = (names.id(name.as_bytes()), self.input.eat(":*"));
        let prefix = if is_prefix { id } else { names[id].prefix };
        if let Some((_, namespace)) = bound.iter().rfind(|(known, _)| known.as_bytes() == &*names[prefix].text) {
            return Ok(Test::Spaced(namespace.clone(), (!is_prefix).then_some(names[id].local)));
        }
        unbound.extend((prefix != EMPTY && prefix != XML).then_some(prefix));
        Ok(if is_prefix { Test::Prefix(id) } else { Test::Name(id) })
    }

    /// `Predicate ::= '[' Expr ']'`
    fn predicates(&mut self) -> Result<Vec<Expression>> {
        let mut predicates = Vec::new();
        while self.input.open("[")? {
            predicates.push(self.chain(0)?);
            self.input.close("]")?;
        }
        Ok(predicates)
    }

    /// `PrimaryExpr ::= '(' Expr ')' | Literal | Number | FunctionCall`
    fn primary(&mut self) -> Result<Option<Expression>> {
        if self.input.sees("$") {
            return Err(self.input.error("a variable is not supported"));
        }
        if let Some(literal) = self.input.quoted()? {
            return Ok(Some(Expression::Literal(literal.into())));
        }
        if let Some(number) = self.input.number() {
            return Ok(Some(Expression::Number(number)));
        }
        if self.input.open("(")? {
            let inner = self.chain(0)?;
            return self.input.close(")").map(|()| Some(inner));
        }
        let mut ahead = self.input.clone();
        let name = ahead.name().filter(|&name| ahead.sees("(") && NODE_TYPES.iter().all(|(known, _)| *known != name));
        name.map(|name| self.call(name)).transpose()
    }

    /// `FunctionCall ::= FunctionName '(' (Expr (',' Expr)*)? ')'`
    fn call(&mut self, name: &str) -> Result<Expression> {
        let start = self.input.clone();
        let (function, counts) = Function::named(name)
            .ok_or_else(|| start.error(format!("`{name}()` is not supported: XPath 1.0 has no such function")))?;
        self.input.eat(name);
        self.input.open("(")?;
        let mut arguments = Vec::new();
        while if arguments.is_empty() { !self.input.sees(")") } else { self.input.eat(",") } {
            let argument = self.chain(0)?;
            arguments.push(if function.takes_nodes() { self.nodes(argument)? } else { argument });
        }
        self.input.close(")")?;
        if !counts.contains(&arguments.len()) {
            return Err(start.error(format!("`{name}()` does not take {} arguments", arguments.len())));
        }
        let literal = |index: usize| match arguments.get(index) {
            Some(Expression::Literal(text)) => Some(&text[..]),
            _ => None,
        };
        if let (Function::Matches, Some(pattern)) = (function, literal(1)) {
            let flags = if arguments.len() > 2 { literal(2) } else { Some("") };
            flags
                .map(|flags| Regexes::default().get(pattern, flags).map(drop))
                .transpose()
                .map_err(|cause| start.error(cause))?;
        }
        if arguments.is_empty() && counts.contains(&1) {
            arguments.push(Expression::Path(Path::new(Origin::Context, Vec::new())));
        }
        Ok(Expression::Call(function, arguments))
    }
}
