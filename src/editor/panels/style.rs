//! Fonts, spacing and colours for egui.

use bevy_egui::egui::epaint::text::VariationCoords;
use bevy_egui::egui::style::{HandleShape, ScrollStyle};
use bevy_egui::egui::{
    self, Color32, FontData, FontDefinitions, FontFamily, FontId, FontTweak, Shadow, Stroke, Style, TextStyle, Ui, vec2,
};

use crate::editor::foundation::Theme;
use crate::editor::toolkit::widgets::{ICON_FAMILY, ROW_HEIGHT, SHEET_FAMILY, STRONG_FAMILY, small_font, strong_font};

/// Sets the style. False in the first pass, since egui has new fonts only from the next.
pub(super) fn apply(ui: &mut Ui, theme: Theme) -> bool {
    let context = ui.ctx().clone();
    let applied = context.data_mut(|data| data.get_temp::<Theme>(egui::Id::NULL));
    if applied.is_none() {
        context.set_fonts(fonts());
        // The 3D view reads the pointer in the window's pixels, which egui's must equal.
        context.options_mut(|options| options.zoom_with_keyboard = false);
    }
    if applied != Some(theme) {
        context.data_mut(|data| data.insert_temp(egui::Id::NULL, theme));
        context.set_theme(if theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
        context.set_global_style(style(theme));
        context.request_repaint();
        ui.set_style(style(theme));
    }
    context.fonts(|fonts| fonts.definitions().font_data.contains_key(ICON_FAMILY))
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    fonts.families.insert(FontFamily::Name(SHEET_FAMILY.into()), vec![SHEET_FAMILY.into()]);
    fonts.font_data.insert(SHEET_FAMILY.into(), FontData::from_static(crate::drawing::sheet::font::bytes()).into());
    let fallbacks = [&fonts.families[&FontFamily::Proportional][..], &[SHEET_FAMILY.into()]].concat();
    let inter = |weight| {
        let tweak = FontTweak { coords: VariationCoords::new([(b"wght", weight)]), ..FontTweak::default() };
        FontData::from_static(ttf_inter::REGULAR).tweak(tweak)
    };
    let families = [
        ("text", FontFamily::Proportional, inter(420.0)),
        (STRONG_FAMILY, FontFamily::Name(STRONG_FAMILY.into()), inter(600.0)),
        (ICON_FAMILY, FontFamily::Name(ICON_FAMILY.into()), egui_phosphor::Variant::Regular.font_data()),
    ];
    for (name, family, data) in families {
        fonts.font_data.insert(name.into(), data.into());
        fonts.families.insert(family, [name.to_owned()].into_iter().chain(fallbacks.clone()).collect());
    }
    fonts
}

fn style(theme: Theme) -> Style {
    let mut style = Style { visuals: visuals(theme), ..Style::default() };
    style.text_styles.extend([
        (TextStyle::Small, small_font()),
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Heading, strong_font(15.0)),
    ]);
    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.button_padding) = (vec2(4.0, 4.0), vec2(8.0, 3.0));
    (spacing.interact_size, spacing.menu_margin, spacing.window_margin) = (vec2(36.0, ROW_HEIGHT), 6.into(), 10.into());
    (spacing.tooltip_width, spacing.slider_rail_height, spacing.icon_spacing) = (300.0, 4.0, 7.0);
    spacing.scroll =
        ScrollStyle { bar_width: 7.0, dormant_handle_opacity: 0.35, floating_width: 3.0, ..ScrollStyle::floating() };
    spacing.scroll.fade.strength = 0.0;
    (style.interaction.selectable_labels, style.interaction.tooltip_delay) = (false, 0.35);
    style
}

fn visuals(theme: Theme) -> egui::Visuals {
    let (palette, is_dark) = (theme.palette(), theme == Theme::Dark);
    let mut visuals = if is_dark { egui::Visuals::dark() } else { egui::Visuals::light() };
    let border = Stroke::new(1.0, palette.border);
    let widgets = &mut visuals.widgets;
    for (state, fill) in [
        (&mut widgets.noninteractive, palette.panel),
        (&mut widgets.inactive, palette.control),
        (&mut widgets.hovered, palette.control_hovered),
        (&mut widgets.active, palette.control_hovered),
        (&mut widgets.open, palette.control),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, Stroke::NONE);
        (state.fg_stroke, state.corner_radius, state.expansion) = (Stroke::new(1.3, palette.text), 5.into(), 0.0);
    }
    widgets.noninteractive.bg_stroke = border;
    widgets.inactive.bg_fill = palette.control_hovered;
    let shadow =
        Shadow { offset: [0, 5], blur: 18, spread: 0, color: Color32::from_black_alpha(if is_dark { 90 } else { 36 }) };
    (visuals.window_shadow, visuals.popup_shadow) = (shadow, shadow);
    (visuals.window_fill, visuals.window_stroke, visuals.panel_fill) = (palette.raised, border, palette.panel);
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (10.into(), 8.into());
    (visuals.extreme_bg_color, visuals.faint_bg_color) = (palette.paper, palette.control);
    (visuals.weak_text_color, visuals.hyperlink_color) = (Some(palette.weak_text), palette.accent);
    (visuals.warn_fg_color, visuals.error_fg_color) = (palette.warning, palette.error);
    visuals.selection.bg_fill = palette.raised.lerp_to_gamma(palette.accent, 0.55);
    visuals.selection.stroke = Stroke::new(1.0, palette.text);
    (visuals.slider_trailing_fill, visuals.handle_shape) = (true, HandleShape::Rect { aspect_ratio: 0.55 });
    // A blinking cursor would keep the editor awake.
    visuals.text_cursor.blink = false;
    visuals
}
