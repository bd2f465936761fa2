//! Runs the ray tracing shader over a few tiles at a time.

use wgpu::BufferUsages;

use crate::Gpu;
use crate::device::shader;

/// Four bytes for each of 8 by 8 pixels.
const TILE_BYTES: u64 = 256;

/// A packed display of `rootscope-geometry`, on the GPU.
pub struct Scene(wgpu::Buffer);

impl Drop for Scene {
    fn drop(&mut self) {
        self.0.destroy();
    }
}

impl Gpu {
    pub fn scene(&self, words: &[u8]) -> Scene {
        Scene(self.buffer(words, BufferUsages::STORAGE))
    }

    /// The pixels of `count` tiles, from the one that the frame names on.
    pub fn trace(
        &self,
        scene: &Scene,
        frame: &[[f32; 4]; 15],
        count: u32,
    ) -> impl Future<Output = Result<Vec<u8>, String>> + use<> {
        let pipeline = self.tracer.get_or_init(|| {
            self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: None,
                layout: None,
                module: &shader(&self.device, &[include_str!("solids.wgsl"), include_str!("trace.wgsl")]),
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            })
        });
        let size = TILE_BYTES * u64::from(count);
        let [pixels, copy] =
            [BufferUsages::STORAGE | BufferUsages::COPY_SRC, BufferUsages::COPY_DST | BufferUsages::MAP_READ].map(
                |usage| {
                    self.device.create_buffer(&wgpu::BufferDescriptor {
                        label: None,
                        size,
                        usage,
                        mapped_at_creation: false,
                    })
                },
            );
        let (mut encoder, uniform) = (
            self.device.create_command_encoder(&Default::default()),
            self.buffer(bytemuck::bytes_of(frame), BufferUsages::UNIFORM),
        );
        let mut commands = encoder.begin_compute_pass(&Default::default());
        commands.set_pipeline(pipeline);
        commands.set_bind_group(0, &self.bind(&pipeline.get_bind_group_layout(0), &[&uniform, &scene.0, &pixels]), &[]);
        commands.dispatch_workgroups(count, 1, 1);
        drop(commands);
        encoder.copy_buffer_to_buffer(&pixels, 0, &copy, 0, size);
        self.submit(encoder);
        let (sender, mapped) = futures_channel::oneshot::channel();
        copy.map_async(wgpu::MapMode::Read, .., |outcome| _ = sender.send(outcome));
        async move {
            mapped.await.ok().and_then(Result::ok).ok_or("its pixels could not be read")?;
            let bytes = copy.get_mapped_range(..).map_err(|error| error.to_string())?.to_vec();
            [uniform, pixels, copy].iter().for_each(wgpu::Buffer::destroy);
            Ok(bytes)
        }
    }
}
