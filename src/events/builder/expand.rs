//! Applies a DTD: its entities, within the limits, and its rules for attributes.

use super::*;

impl Builder {
    fn spend(&mut self, tree: &mut Tree, bytes: usize, nesting: usize) -> Result<()> {
        let left = self.expansion_left.checked_sub(bytes as u64).filter(|_| nesting < DEEPEST_ENTITY);
        self.expansion_left = left.ok_or_else(|| Error::Limit {
            cause: format!(
                "its entities expand past the limit of {} MiB and {EXPANSION_PER_BYTE} times its size, or {DEEPEST_ENTITY} levels",
                FREE_EXPANSION >> 20
            ),
            remedy: Some(Remedy::IgnoreDtd),
        })?;
        self.check_memory(tree)
    }

    /// Appends what `text` stands for to the text so far. An entity with markup ends that, and adds nodes.
    pub(super) fn expand(
        &mut self,
        tree: &mut Tree,
        mut text: &str,
        within: Surrounding,
        nesting: usize,
    ) -> Result<()> {
        loop {
            match resolve(&mut self.text, &mut text, within, nesting > 0) {
                Stop::End => return Ok(()),
                Stop::StrayAmpersand => {
                    self.text.push('&');
                    tree.warnings.flaw(BAD_TEXT, || start_of(&[b"&", &text.as_bytes()[..text.len().min(40)]].concat()));
                }
                Stop::ForbiddenCharacter(reference) => {
                    tree.warnings.flaw(FORBIDDEN, || start_of(&[b"&", reference.as_bytes()].concat()))
                }
                Stop::Entity(name) => self.entity(tree, name, within, nesting)?,
            }
        }
    }

    fn entity(&mut self, tree: &mut Tree, name: &str, within: Surrounding, nesting: usize) -> Result<()> {
        if nesting == 0 {
            self.reference.clear();
            self.reference.extend([b'&'].into_iter().chain(name.bytes()).chain([b';']));
        }
        let dtd = self.dtds().find(|dtd| dtd.entities.contains_key(name)).cloned();
        let Some(Entity::Internal(text)) = dtd.as_ref().and_then(|dtd| dtd.entities.get(name)) else {
            self.text.extend([KEPT_AMPERSAND].into_iter().chain(name.chars()).chain([';']));
            tree.has_kept_references = true;
            if self.applies_dtds {
                let cause = if dtd.is_some() {
                    "is in another file, which is never opened"
                } else {
                    "is not declared in the document"
                };
                tree.warnings.add_unplaced(Topic::Entity, 1, || Unplaced {
                    sought: Sought::Bytes(self.reference.clone()),
                    text: format!("`&{};` stays as written: it {cause}", shown(name.as_bytes())),
                    remedy: Some(Remedy::Dtd),
                });
            }
            return Ok(());
        };
        if within == Surrounding::Attribute || !text.contains('<') {
            self.spend(tree, text.len() + REFERENCE_COST, nesting)?;
            return self.expand(tree, text, within, nesting + 1);
        }
        self.spend(tree, text.len() + MARKUP_COST, nesting)?;
        // Inside a nameless element, its text is kept and it can close nothing.
        let (mut open, interest) = (Open::default(), Interest::everything());
        open.push(b"");
        let collector = Collector::new(&interest, &open);
        let (stretch, depth) =
            (collector.collect(&Lexed::new(text.as_bytes(), &mut open, true), &interest), self.depth);
        let base = Self::stored(tree, &String::from_utf8_lossy(&stretch.bytes)).start;
        self.take(tree, &stretch, base, nesting + 1)?;
        self.resolve_raw(tree, nesting + 1)?;
        if self.depth != depth {
            tree.warnings.flaw("an entity leaves an element open", || Sought::Bytes(self.reference.clone()));
        }
        while self.depth > depth {
            self.end_text(tree, nesting)?;
            self.end_element(tree);
        }
        Ok(())
    }

    fn rules_of(&mut self, tree: &mut Tree, element: u32) -> Option<Rules> {
        if let Some(known) = self.rules.get(&element) {
            return known.clone();
        }
        let (name, mut rules, mut defaults) =
            (String::from_utf8_lossy(&tree.names[element].text).into_owned(), FxHashMap::default(), Vec::new());
        for attribute in self.dtds().filter_map(|dtd| dtd.attributes.get(&name)).flatten() {
            let id = tree.names.found(attribute.name.as_bytes());
            rules.entry(id).or_insert_with(|| {
                defaults.extend(attribute.default.is_some().then_some(id));
                attribute.clone()
            });
        }
        self.rules.entry(element).or_insert((!rules.is_empty()).then(|| Arc::new((rules, defaults)))).clone()
    }

    /// Completes the tag of the innermost element.
    pub(super) fn apply_rules(&mut self, tree: &mut Tree, nesting: usize) -> Result<()> {
        let Some(all) = self.rules_of(tree, tree[tree.open].name) else { return Ok(()) };
        let (rules, defaults) = &*all;
        let mut given: Vec<u32> =
            tree.tag(tree.open).take_while(|_| !defaults.is_empty()).map(|id| tree[id].name).collect();
        given.sort_unstable();
        for name in defaults.iter().filter(|name| given.binary_search(name).is_err()) {
            let default = rules[name].default.as_deref().unwrap_or_default();
            self.spend(tree, default.len() + REFERENCE_COST, nesting)?;
            self.expand(tree, default, Surrounding::Attribute, nesting)?;
            let value = Self::stored(tree, &std::mem::take(&mut self.text));
            Self::push_attribute(tree, *name, value);
        }
        for id in tree.tag(tree.open) {
            let Some(rule) = rules.get(&tree[id].name).filter(|rule| rule.kind != "CDATA") else { continue };
            tree.nodes[id as usize].declares = rule.kind == "ID";
            if tree.value(id).contains(&b' ') {
                let text = String::from_utf8_lossy(tree.value(id))
                    .split(' ')
                    .filter(|word| !word.is_empty())
                    .collect::<Vec<_>>()
                    .join(" ");
                tree.nodes[id as usize].value = Self::stored(tree, &text);
            }
        }
        Ok(())
    }
}
