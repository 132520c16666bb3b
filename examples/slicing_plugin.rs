//! The slicing plugin in a Bevy app that has its own camera and none of the editor's panels. Drag the plane, and
//! press Enter to keep what is below it: `cargo run --example slicing_plugin`.

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use threeview::editor::{Cut, DocumentCommand, Edit, Mode, SceneCamera, Side, SliceCommand, SlicingPlugin};
use threeview::formats::Object;
use threeview::solid::Solid;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SlicingPlugin))
        .insert_resource(Mode::Slice)
        .add_systems(Startup, set_the_scene)
        .add_systems(Update, (keep_on_enter, show_volume.run_if(resource_changed::<Cut>)))
        .run()
}

fn set_the_scene(mut commands: Commands, mut document: MessageWriter<DocumentCommand>) -> Result {
    let eye = Transform::from_xyz(7.0, 5.0, 7.0).looking_at(Vec3::new(1.0, 1.0, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::None, eye, SceneCamera));
    let prism = Object::new("Prism", Solid::prism(6, 1.5, 2.5)?);
    document.write(DocumentCommand::Apply(Edit::add([prism])));
    Ok(())
}

fn keep_on_enter(keys: Res<ButtonInput<KeyCode>>, mut slicing: MessageWriter<SliceCommand>) {
    if keys.just_pressed(KeyCode::Enter) {
        slicing.write(SliceCommand::Keep(Side::Below));
    }
}

fn show_volume(cut: Res<Cut>, mut window: Single<&mut Window>) {
    window.title = format!("Below the plane: {:.2}", cut.volume(Side::Below));
}
