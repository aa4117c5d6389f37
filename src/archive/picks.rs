//! Which members are asked for.

use glob::Pattern;

/// `tar` takes `./a` and `a` for one name.
fn bare(name: &str) -> String {
    name.split('/').filter(|&step| step != ".").collect::<Vec<_>>().join("/")
}

pub fn is_same_name(one: &str, other: &str) -> bool {
    one == other || (one.contains("./") || other.contains("./")) && bare(one) == bare(other)
}

#[derive(Clone)]
struct Pick {
    given: String,
    bare: String,
    /// `[Content_Types].xml` is a name as well as a pattern, and `a[.xml` only a name.
    pattern: Option<Pattern>,
    has_matched: bool,
}

/// With none, all members are taken.
#[derive(Clone, Default)]
pub struct Picks(Vec<Pick>);

impl Picks {
    pub fn of(globs: &[String]) -> Self {
        let pick = |given: &String| {
            let bare = bare(given);
            Pick { given: given.clone(), pattern: Pattern::new(&bare).ok(), bare, has_matched: false }
        };
        Picks(globs.iter().map(pick).collect())
    }

    pub fn takes_all(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether a pattern names this member, or a folder that it lies in.
    pub fn take(&mut self, name: &str) -> bool {
        let (name, mut is_taken) = (bare(name), false);
        for pick in &mut self.0 {
            let is_inside = |rest: &str| rest.is_empty() || rest.starts_with('/');
            let matches = name.strip_prefix(pick.bare.trim_end_matches('/')).is_some_and(is_inside)
                || pick.pattern.as_ref().is_some_and(|pattern| pattern.matches(&name));
            (pick.has_matched, is_taken) = (pick.has_matched | matches, is_taken | matches);
        }
        is_taken
    }

    /// Whether a pattern may name something inside this member, if it `seems_packed` or is spelled out.
    pub fn may_lie_in(&self, name: &str, seems_packed: bool) -> bool {
        let inside = bare(name) + "/";
        self.0.iter().any(|pick| {
            let fixed = pick.bare.split_once(['*', '?', '[']).map(|(fixed, _)| fixed);
            pick.bare.starts_with(&inside) || seems_packed && fixed.is_some_and(|fixed| inside.starts_with(fixed))
        })
    }

    /// The patterns that have matched nothing so far. Each is given once.
    pub fn take_unmatched(&mut self) -> impl Iterator<Item = &str> {
        let unmatched = self.0.iter_mut().filter(|pick| !pick.has_matched);
        unmatched.map(|pick| {
            pick.has_matched = true;
            &pick.given[..]
        })
    }
}
