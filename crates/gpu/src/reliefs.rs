//! Draws the solids of plots in three dimensions, on a clear ground.

use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use crate::Gpu;
use crate::screen::DEPTH;

/// The meshes of a `Solid` of `rootscope-scene`, on the GPU.
#[derive(Default)]
pub struct Relief(Vec<Sheet>);

struct Sheet {
    corners: wgpu::Buffer,
    /// Of the triangles and of the lines, with their numbers.
    indices: [(wgpu::Buffer, u32); 2],
    colors: wgpu::BindGroup,
}

impl Drop for Sheet {
    fn drop(&mut self) {
        [&self.corners, &self.indices[0].0, &self.indices[1].0].into_iter().for_each(wgpu::Buffer::destroy);
    }
}

pub(crate) struct ReliefPainter {
    /// Of the projection, and of a mesh's colours.
    layouts: [wgpu::BindGroupLayout; 2],
    /// For faces, and for lines.
    pipelines: [wgpu::RenderPipeline; 2],
}

impl ReliefPainter {
    fn new(Gpu { device, format, .. }: &Gpu) -> Self {
        let shader = device.create_shader_module(wgpu::include_wgsl!("reliefs.wgsl"));
        let uniform = wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let layouts =
            [(wgpu::ShaderStages::VERTEX, uniform), (wgpu::ShaderStages::FRAGMENT, texture)].map(|(visibility, ty)| {
                let entries = &[wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }];
                device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
            });
        let bind_group_layouts = &layouts.each_ref().map(Some);
        let layout =
            device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() });
        let corners = wgpu::VertexBufferLayout {
            array_stride: 16,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x4],
        };
        // Faces are put back by their slope, so that the lines on them show.
        let passes = [
            ("corner", "face", wgpu::PrimitiveTopology::TriangleList, 1.0),
            ("line_end", "line", wgpu::PrimitiveTopology::LineList, 0.0),
        ];
        let pipelines = passes.map(|(corner, fragment, topology, slope_scale)| {
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: None,
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &shader,
                    entry_point: Some(corner),
                    compilation_options: Default::default(),
                    buffers: &[Some(corners.clone())],
                },
                primitive: wgpu::PrimitiveState { topology, ..Default::default() },
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(true),
                    depth_compare: Some(wgpu::CompareFunction::LessEqual),
                    stencil: Default::default(),
                    bias: wgpu::DepthBiasState { slope_scale, ..Default::default() },
                }),
                multisample: Default::default(),
                fragment: Some(wgpu::FragmentState {
                    module: &shader,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some((*format).into())],
                }),
                multiview_mask: None,
                cache: None,
            })
        });
        Self { layouts, pipelines }
    }
}

impl Gpu {
    fn relief_painter(&self) -> &ReliefPainter {
        self.relief_painter.get_or_init(|| ReliefPainter::new(self))
    }

    /// `colors` has two rows: the table of the shades, and as long a one that starts with the colour of the lines.
    pub fn add_sheet(&self, relief: &mut Relief, corners: &[u8], faces: &[u32], lines: &[u32], colors: &[u8]) {
        let triangles: Vec<_> = faces.as_chunks().0.iter().map(|&[a, b, c, d]| [a, b, c, a, c, d]).collect();
        let indices = [triangles.as_flattened(), lines]
            .map(|indices| (self.buffer(bytemuck::cast_slice(indices), BufferUsages::INDEX), indices.len() as u32));
        let table = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: colors.len() as u32 / 8, height: 2, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
            texture_binding_view_dimension: None,
        };
        let table = self.device.create_texture_with_data(&self.queue, &table, Default::default(), colors);
        let resource = wgpu::BindingResource::TextureView(&table.create_view(&Default::default()));
        let colors = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.relief_painter().layouts[1],
            entries: &[wgpu::BindGroupEntry { binding: 0, resource }],
        });
        relief.0.push(Sheet { corners: self.buffer(corners, BufferUsages::VERTEX), indices, colors });
    }

    /// Draws on the canvas. `rows` lead from a corner to x and y from -1 to 1, and to a depth from 0 to 1.
    pub fn draw_relief(&self, relief: &Relief, rows: &[f32], size: [u32; 2]) -> Result<(), String> {
        let (painter, uniform) =
            (self.relief_painter(), self.buffer(bytemuck::cast_slice(rows), BufferUsages::UNIFORM));
        self.draw_on_screen(size, wgpu::Color::TRANSPARENT, &mut |commands| {
            commands.set_bind_group(0, &self.bind(&painter.layouts[0], &[&uniform]), &[]);
            for (pass, pipeline) in painter.pipelines.iter().enumerate() {
                commands.set_pipeline(pipeline);
                for sheet in relief.0.iter().filter(|sheet| sheet.indices[pass].1 > 0) {
                    commands.set_bind_group(1, &sheet.colors, &[]);
                    commands.set_vertex_buffer(0, sheet.corners.slice(..));
                    commands.set_index_buffer(sheet.indices[pass].0.slice(..), wgpu::IndexFormat::Uint32);
                    commands.draw_indexed(0..sheet.indices[pass].1, 0, 0..1);
                }
            }
        })?;
        uniform.destroy();
        Ok(())
    }
}
