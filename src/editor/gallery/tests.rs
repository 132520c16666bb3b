use super::*;
use crate::editor::EditorPlugin;
use crate::editor::testing::Rig;

#[test]
fn every_built_in_example_is_sound_and_has_a_name_a_lesson_and_a_picture() {
    let rig = Rig::new(GalleryPlugin);
    let examples = &rig.get::<Gallery>().examples;
    assert_eq!(examples.len(), built_in_files().len());
    for example in examples {
        let name = example.source.0.display();
        assert!(example.document.description.is_some() && !example.title().starts_with(['0', '1', '2']), "{name}");
        if example.mode == Mode::Model {
            assert!(
                example
                    .document
                    .objects
                    .iter()
                    .all(|it| it.solid.volume().is_some() && it.solid.defects(&Default::default()).unwrap().is_empty()),
                "{name}"
            );
            let pixels = &example.picture.shading.as_ref().unwrap().pixels;
            assert!(pixels.iter().filter(|pixel| pixel.is_opaque()).count() > pixels.len() / 5, "{name}");
        }
    }
    assert!(examples.iter().filter(|example| example.mode == Mode::Model).count() >= 20);
    assert!(matches!(first_example(), FileCommand::Start(document) if document.objects.len() == 1));
}

#[test]
fn a_card_opens_its_example_and_a_file_that_is_added_gets_a_card() {
    let folder = tempfile::tempdir().unwrap();
    let storage = Storage::in_folder(folder.path().to_owned());
    let mut rig = Rig::with(|app| _ = app.insert_resource(storage).add_plugins(EditorPlugin));
    assert_eq!(rig.click("Open Bearing block").document().objects[0].name, "Bearing block");

    let assets = folder.path().join("assets");
    std::fs::create_dir(&assets).unwrap();
    std::fs::write(assets.join("broken.stl"), "solid").unwrap();
    rig.send(FileCommand::Export(assets.join("mine.stl"), default()));
    rig.world().resource_mut::<Gallery>().looked = None;
    rig.settle();
    assert!(rig.shows("Open mine") && !rig.shows("Open broken"));
}
