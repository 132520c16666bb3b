use super::*;
use crate::editor::testing::{Rig, block};
use crate::editor::{DocumentCommand, Edit};

#[test]
fn each_shading_draws_the_same_batch_in_its_own_way() {
    let mut rig = Rig::new(ShadingPlugin);
    let first = rig.load(block()).all::<Shown, With<Figure>>().remove(0);
    assert_eq!(first.counts(), [12, 0, 12]);
    for (shading, fill, shows_hidden) in [
        (Shading::Shaded, Fill::Lit, false),
        (Shading::Wireframe, Fill::None, false),
        (Shading::HiddenRemoved, Fill::Flat, false),
        (Shading::HiddenDashed, Fill::Flat, true),
    ] {
        let shown = rig.set(shading).all::<Shown, With<Figure>>().remove(0);
        assert_eq!((shown.look.fill, shown.look.hidden.is_some()), (fill, shows_hidden));
        assert_eq!(Shown { look: first.look, ..shown }, first);
    }
}

#[test]
fn a_hidden_object_is_not_drawn() {
    let mut rig = Rig::new(ShadingPlugin);
    rig.load(block()).send(DocumentCommand::Apply(Edit::object("hide", 0, |object| object.visible = false)));
    assert_eq!(rig.all::<Shown, With<Figure>>()[0].counts(), [0; 3]);
}
