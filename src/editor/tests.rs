use bevy::prelude::*;

use super::testing::{block, example};
use super::*;

/// Bevy panics when a system lacks a resource or a message, which the test rig's own camera could supply unnoticed.
#[test]
fn each_public_plugin_runs_alone_in_every_mode() {
    let plugins: [fn(&mut App) -> &mut App; 10] = [
        |app| app.add_plugins(DocumentPlugin),
        |app| app.add_plugins(CameraPlugin),
        |app| app.add_plugins(SelectionPlugin),
        |app| app.add_plugins(ShadingPlugin),
        |app| app.add_plugins(ProjectionPlugin),
        |app| app.add_plugins(SlicingPlugin),
        |app| app.add_plugins(ReconstructPlugin),
        |app| app.add_plugins(SketchPlugin),
        |app| app.add_plugins(PlanarMeshPlugin),
        |app| app.add_plugins(PanelsPlugin),
    ];
    let mut document = block();
    document.planar_mesh = example("meshes/01-valid-mesh.ron").planar_mesh;
    for add in plugins {
        let mut app = App::new();
        add(app.add_plugins(MinimalPlugins));
        app.world_mut().write_message(DocumentCommand::Load(Box::new(document.clone())));
        for mode in Mode::ALL {
            app.insert_resource(mode).update();
            app.update();
        }
        assert_eq!(app.world().resource::<Session>().document().objects.len(), 1);
    }
}

#[test]
fn a_command_sent_before_the_systems_has_its_result_after_them_in_the_same_frame() {
    #[derive(Resource, Default)]
    struct Seen(f64);
    let load =
        |mut commands: MessageWriter<DocumentCommand>| _ = commands.write(DocumentCommand::Load(Box::new(block())));
    let read = |cut: Res<Cut>, mut seen: ResMut<Seen>| seen.0 = cut.section_area();
    let mut app = App::new();
    app.add_plugins((MinimalPlugins, SlicingPlugin)).insert_resource(Mode::Slice).init_resource::<Seen>();
    app.add_systems(Update, (load.before(EditorSystems), read.after(EditorSystems))).update();
    assert_eq!(app.world().resource::<Seen>().0, 600.0);
}
