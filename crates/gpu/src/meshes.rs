//! Draws instanced meshes.

use wgpu::BufferUsages;

use crate::Gpu;
use crate::device::shader;
use crate::screen::DEPTH;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    Filled,
    Outline,
    Wireframe,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Pass {
    Opaque,
    Lines,
    Transparent,
}

/// A `Selection` of `rootscope-geometry`, on the GPU.
pub struct Model {
    /// Vertices, instances and indices.
    buffers: [wgpu::Buffer; 3],
    batches: Vec<[u32; 8]>,
}

impl Drop for Model {
    fn drop(&mut self) {
        self.buffers.iter().for_each(wgpu::Buffer::destroy);
    }
}

pub(crate) struct MeshPainter {
    shader: wgpu::ShaderModule,
    layout: wgpu::BindGroupLayout,
    /// By the pass, and whether there is a cut. A shader that can discard loses the early depth test.
    pipelines: Vec<((Pass, bool), wgpu::RenderPipeline)>,
}

impl MeshPainter {
    pub fn new(device: &wgpu::Device) -> Self {
        let entry = wgpu::BindGroupLayoutEntry {
            binding: 0,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        };
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &[entry] });
        Self { shader: shader(device, &[include_str!("meshes.wgsl")]), layout, pipelines: Vec::new() }
    }

    fn pipeline(&mut self, gpu: &Gpu, pass: Pass, is_cut: bool) -> wgpu::RenderPipeline {
        if let Some((_, known)) = self.pipelines.iter().find(|known| known.0 == (pass, is_cut)) {
            return known.clone();
        }
        let layouts =
            wgpu::PipelineLayoutDescriptor { bind_group_layouts: &[Some(&self.layout)], ..Default::default() };
        let vertex = wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3];
        let instance = wgpu::vertex_attr_array![2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Unorm8x4];
        let buffers = [
            Some(wgpu::VertexBufferLayout {
                array_stride: 24,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &vertex,
            }),
            Some(wgpu::VertexBufferLayout {
                array_stride: 52,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: &instance,
            }),
        ];
        let (corner, fragment) = match (pass, is_cut) {
            (Pass::Lines, _) => ("line_end", "line"),
            (_, true) => ("corner", "cut_face"),
            (_, false) => ("corner", "face"),
        };
        let blend = (pass == Pass::Transparent).then_some(wgpu::BlendState::ALPHA_BLENDING);
        let target = wgpu::ColorTargetState { format: gpu.format, blend, write_mask: wgpu::ColorWrites::ALL };
        let pipeline = gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&gpu.device.create_pipeline_layout(&layouts)),
            vertex: wgpu::VertexState {
                module: &self.shader,
                entry_point: Some(corner),
                compilation_options: Default::default(),
                buffers: &buffers,
            },
            primitive: wgpu::PrimitiveState {
                topology: if pass == Pass::Lines {
                    wgpu::PrimitiveTopology::LineList
                } else {
                    wgpu::PrimitiveTopology::TriangleList
                },
                // Through a cut, the faces that point away are what shows as its cap.
                cull_mode: (!is_cut || pass == Pass::Transparent).then_some(wgpu::Face::Back),
                ..Default::default()
            },
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(pass != Pass::Transparent),
                depth_compare: Some(wgpu::CompareFunction::Less),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module: &self.shader,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            multiview_mask: None,
            cache: None,
        });
        self.pipelines.push(((pass, is_cut), pipeline.clone()));
        pipeline
    }
}

impl Gpu {
    pub fn model(&self, vertices: &[u8], instances: &[u8], indices: &[u8], batches: &[u8]) -> Model {
        let buffers =
            [(vertices, BufferUsages::VERTEX), (instances, BufferUsages::VERTEX), (indices, BufferUsages::INDEX)];
        Model {
            buffers: buffers.map(|(bytes, usage)| self.buffer(bytes, usage)),
            batches: bytemuck::pod_collect_to_vec(batches),
        }
    }

    /// Compiles what a first picture needs, ahead of it.
    pub fn prepare(&self) {
        self.painter.borrow_mut().pipeline(self, Pass::Opaque, false);
    }

    /// Draws on the canvas. In a hurry, only the largest bodies are drawn.
    pub fn draw(&self, model: &Model, frame: &[[f32; 4]; 15], style: Style, is_hurried: bool) -> Result<(), String> {
        let (mut painter, [.., cut, size, background, _]) =
            (self.painter.borrow_mut(), frame.first_chunk::<9>().copied().unwrap_or_default());
        let ([r, g, b, _], uniform) =
            (background.map(f64::from), self.buffer(bytemuck::bytes_of(frame), BufferUsages::UNIFORM));
        self.draw_on_screen([size[0] as u32, size[1] as u32], wgpu::Color { r, g, b, a: 1.0 }, &mut |commands| {
            commands.set_bind_group(0, &self.bind(&painter.layout, &[&uniform]), &[]);
            commands.set_vertex_buffer(0, model.buffers[0].slice(..));
            commands.set_vertex_buffer(1, model.buffers[1].slice(..));
            commands.set_index_buffer(model.buffers[2].slice(..), wgpu::IndexFormat::Uint32);
            for pass in [Pass::Opaque, Pass::Lines, Pass::Transparent] {
                let calls = model.batches.iter().filter_map(
                    |&[start, creases, lines, end, first, hurried, all, is_transparent]| {
                        let indices = match (pass, style) {
                            (Pass::Lines, Style::Outline) => creases..lines,
                            (Pass::Lines, Style::Wireframe) => creases..end,
                            (Pass::Lines, _) | (_, Style::Wireframe) => return None,
                            _ => {
                                Some(start..creases).filter(|_| (is_transparent > 0) == (pass == Pass::Transparent))?
                            }
                        };
                        Some((indices, first..first + if is_hurried { hurried } else { all }))
                            .filter(|call| !call.0.is_empty() && !call.1.is_empty())
                    },
                );
                for (index, (indices, instances)) in calls.enumerate() {
                    if index == 0 {
                        commands.set_pipeline(&painter.pipeline(self, pass, cut[0] > 0.0));
                    }
                    commands.draw_indexed(indices, 0, instances);
                }
            }
        })?;
        uniform.destroy();
        Ok(())
    }
}
