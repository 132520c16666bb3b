//! The one material, and the meshes that it reads.

use bevy::asset::{RenderAssetUsages, load_internal_asset, uuid_handle};
use bevy::mesh::{Indices, MeshVertexAttribute, MeshVertexBufferLayoutRef, PrimitiveTopology, VertexAttributeValues};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{
    AsBindGroup, CompareFunction, RenderPipelineDescriptor, SpecializedMeshPipelineError, VertexFormat,
};
use bevy::shader::ShaderRef;

use super::{Corner, Stroke};

const SHADER: Handle<Shader> = uuid_handle!("6f0d3c52-9a41-4b7e-8d15-3e7a2c90b4f1");

/// A face's normal, or a line's other end.
const OTHER: MeshVertexAttribute = MeshVertexAttribute::new("Other", 730_001, VertexFormat::Float32x3);
const COLOUR: MeshVertexAttribute = MeshVertexAttribute::new("Colour", 730_002, VertexFormat::Unorm8x4);
/// Which corner of the line's quad, its width in eighths of a pixel, its pattern, and whether it is a point.
const STYLE: MeshVertexAttribute = MeshVertexAttribute::new("Style", 730_003, VertexFormat::Uint8x4);
const FACETS: [MeshVertexAttribute; 2] = [
    MeshVertexAttribute::new("Facet", 730_004, VertexFormat::Snorm8x4),
    MeshVertexAttribute::new("OtherFacet", 730_005, VertexFormat::Snorm8x4),
];

pub(super) fn build(app: &mut App) {
    load_internal_asset!(app, SHADER, "ink.wgsl", Shader::from_wgsl);
    app.add_plugins(MaterialPlugin::<Ink>::default());
}

/// What is drawn of a batch, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pass {
    Faces,
    Veils,
    HiddenStrokes,
    Strokes,
}

impl Pass {
    pub(super) const ALL: [Self; 4] = [Self::Faces, Self::Veils, Self::HiddenStrokes, Self::Strokes];
}

/// The placement is here and not in a `Transform`, which cannot hold a shear.
#[derive(Asset, TypePath, AsBindGroup, Clone, Debug, PartialEq)]
#[bind_group_data(InkKey)]
pub(super) struct Ink {
    #[uniform(0)]
    pub scene_from_local: Mat4,
    #[uniform(0)]
    pub for_normals: Mat4,
    /// What has a positive product with this is cut away.
    #[uniform(0)]
    pub clip: Vec4,
    #[uniform(0)]
    pub colour: Vec4,
    #[uniform(0)]
    pub opacity: f32,
    #[uniform(0)]
    pub lighting: f32,
    #[uniform(0)]
    pub pixel_ratio: f32,
    pub key: InkKey,
    pub layer: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct InkKey {
    pub pass: Pass,
    pub on_top: bool,
}

impl From<&Ink> for InkKey {
    fn from(ink: &Ink) -> Self {
        ink.key
    }
}

impl Material for Ink {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    /// Opaque faces go with the rest through the sorted phase, so that one rule orders everything.
    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Blend
    }

    /// Bevy adds this to the distance by which it sorts, so it is far more than any distance on the stage.
    fn depth_bias(&self) -> f32 {
        let layer = if self.key.pass == Pass::Faces { i8::MIN } else { self.layer };
        (f32::from(layer) * 4.0 + f32::from(self.key.pass as u8)) * 1000.0
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let InkKey { pass, on_top } = key.bind_group_data;
        let (attributes, definition) = match pass {
            Pass::Faces => (3, "FACES"),
            Pass::Veils => (3, "VEILS"),
            Pass::HiddenStrokes => (6, "HIDDEN"),
            Pass::Strokes => (6, "VISIBLE"),
        };
        let all = [Mesh::ATTRIBUTE_POSITION, OTHER, COLOUR, STYLE, FACETS[0], FACETS[1]];
        let used: Vec<_> = (0..).zip(&all[..attributes]).map(|(at, used)| used.at_shader_location(at)).collect();
        descriptor.vertex.buffers = vec![layout.0.get_layout(&used)?];
        let definitions = [definition, if attributes == 6 { "STROKES" } else { "TRIANGLES" }];
        descriptor.vertex.shader_defs.extend(definitions.map(Into::into));
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader_defs.extend(definitions.map(Into::into));
        }
        descriptor.primitive.cull_mode = None;
        if let Some(depth) = &mut descriptor.depth_stencil {
            match pass {
                // Faces step back by the width of a line, so that an edge is never half buried in its own face.
                Pass::Faces => (depth.depth_write_enabled, depth.bias.slope_scale) = (Some(true), -1.5),
                Pass::HiddenStrokes => depth.depth_compare = Some(CompareFunction::Less),
                _ if on_top => depth.depth_compare = Some(CompareFunction::Always),
                _ => {}
            }
        }
        Ok(())
    }
}

fn empty_mesh() -> Mesh {
    Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::RENDER_WORLD)
}

pub(super) fn triangle_mesh(corners: &[Corner]) -> Mesh {
    let colours = corners.iter().map(|corner| corner.colour.to_array()).collect();
    empty_mesh()
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners.iter().map(|at| at.point).collect::<Vec<_>>())
        .with_inserted_attribute(OTHER, corners.iter().map(|at| at.normal).collect::<Vec<_>>())
        .with_inserted_attribute(COLOUR, VertexAttributeValues::Unorm8x4(colours))
}

/// A quad for each stroke, which the shader spreads out on the screen.
pub(super) fn stroke_mesh(strokes: &[Stroke]) -> Mesh {
    fn each<T: Copy>(strokes: &[Stroke], value: impl Fn(&Stroke) -> T) -> Vec<T> {
        strokes.iter().flat_map(|stroke| [value(stroke); 4]).collect()
    }
    let styles = strokes.iter().flat_map(|Stroke { pen, is_point, .. }| {
        [0, 1, 2, 3].map(|corner| [corner, (pen.width * 8.0) as u8, pen.pattern as u8, u8::from(*is_point)])
    });
    let facets = |side: usize| {
        let packed = |normals: [Vec3; 2]| (normals[side].extend(1.0) * 127.0).round().to_array().map(|part| part as i8);
        VertexAttributeValues::Snorm8x4(each(strokes, |stroke| stroke.between.map_or([0; 4], packed)))
    };
    let indices = (0..strokes.len() as u32).flat_map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner));
    empty_mesh()
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, each(strokes, |stroke| stroke.ends[0].to_array()))
        .with_inserted_attribute(OTHER, each(strokes, |stroke| stroke.ends[1].to_array()))
        .with_inserted_attribute(COLOUR, VertexAttributeValues::Unorm8x4(each(strokes, |it| it.pen.colour.to_array())))
        .with_inserted_attribute(STYLE, VertexAttributeValues::Uint8x4(styles.collect()))
        .with_inserted_attribute(FACETS[0], facets(0))
        .with_inserted_attribute(FACETS[1], facets(1))
        .with_inserted_indices(Indices::U32(indices.collect()))
}
