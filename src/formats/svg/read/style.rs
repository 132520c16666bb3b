//! The few properties of an SVG element that say what its lines are.

use std::cell::Cell;

use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use svgtypes::LengthListParser;

use crate::drawing::sheet::{Role, Skip};

/// What an element has, and hands on to its children.
#[derive(Clone, Copy)]
pub(super) struct Style {
    has_stroke: bool,
    dashes: Role,
    /// What the nearest telling name of a layer or class says.
    layer: Option<Role>,
    has_arrows: bool,
    is_displayed: bool,
    is_visible: bool,
    pub(super) font_size: f64,
    pub(super) is_centred: bool,
}

impl Style {
    pub(super) const INITIAL: Self = Self {
        has_stroke: false,
        dashes: Role::VISIBLE,
        layer: None,
        has_arrows: false,
        is_displayed: true,
        is_visible: true,
        font_size: 16.0,
        is_centred: false,
    };

    /// The style of a child: its attributes, then the rules that match it, then its own `style`.
    pub(super) fn of(mut self, node: Node, rules: &StyleSheet) -> Self {
        let mut is_shown = true;
        let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
        let matching = rules.rules.iter().filter(|rule| rule.selector.matches(&Element { node, steps: &Cell::new(0) }));
        let own = DeclarationTokenizer::from(node.attribute("style").unwrap_or_default());
        let declared = matching.flat_map(|rule| rule.declarations.iter().copied()).chain(own);
        for (name, value) in attributes.chain(declared.map(|declaration| (declaration.name, declaration.value))) {
            let is = |word: &str| value.trim().eq_ignore_ascii_case(word);
            match name {
                _ if is("inherit") => {}
                "stroke" => self.has_stroke = !is("none") && !is("transparent"),
                "stroke-dasharray" => self.dashes = dashes(value),
                "marker-start" | "marker-end" => self.has_arrows = !is("none"),
                "display" => is_shown = !is("none"),
                "visibility" => self.is_visible = is("visible"),
                "font-size" => {
                    self.font_size = value.parse::<svgtypes::Length>().map_or(self.font_size, |size| size.number)
                }
                "text-anchor" => self.is_centred = is("middle"),
                // The id of a shape is mostly a serial number, and that of the root a file name.
                "id" | "label" | "data-name" if !node.has_tag_name("g") => {}
                "id" | "label" | "data-name" | "class" => self.layer = Role::of_layer(value).or(self.layer),
                _ => {}
            }
        }
        Self { is_displayed: self.is_displayed && is_shown, ..self }
    }

    /// `fills_count` is for a file in which nothing has a stroke.
    pub(super) fn role(self, fills_count: bool) -> Role {
        match Role::of(self.layer, self.dashes, true) {
            _ if !self.is_displayed || !self.is_visible => Role::Skipped(Skip::Invisible),
            Role::Edge(_) if !self.has_stroke && !fills_count => Role::Skipped(Skip::Filled),
            Role::Edge(_) if self.has_arrows => Role::Skipped(Skip::Dimension),
            role => role,
        }
    }
}

fn dashes(list: &str) -> Role {
    let lengths: Vec<f64> = LengthListParser::from(list).map_while(|length| Some(length.ok()?.number)).collect();
    // An odd number of lengths is used twice over.
    let lengths = lengths.repeat(1 + lengths.len() % 2);
    let has_gaps = lengths.iter().skip(1).step_by(2).any(|&gap| gap > 0.0);
    Role::of_dashes(lengths.into_iter().step_by(2).filter(|_| has_gaps))
}

/// An element that is being matched against one selector.
struct Element<'a, 'input> {
    node: Node<'a, 'input>,
    /// How often the match has gone from one element to another.
    steps: &'a Cell<u32>,
}

impl<'a, 'input> Element<'a, 'input> {
    /// A long selector can be laid on deep groups in countless ways, so one that takes this many steps fails.
    const MOST_STEPS: u32 = 1000;

    fn step_to(&self, node: Option<Node<'a, 'input>>) -> Option<Self> {
        self.steps.set(self.steps.get() + 1);
        Some(Self { node: node.filter(|_| self.steps.get() <= Self::MOST_STEPS)?, steps: self.steps })
    }
}

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.step_to(self.node.parent_element())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.step_to(self.node.prev_sibling_element())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        self.node.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.node.prev_sibling_element().is_none()
    }
}
