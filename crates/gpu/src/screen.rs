//! The canvas and its depth buffer, which take the size of each picture in turn.

use crate::Gpu;

pub(crate) const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

impl Gpu {
    /// Gives the canvas this size, and a depth buffer for it.
    fn resize(&self, [width, height]: [u32; 2], is_clear: bool) -> wgpu::TextureView {
        let (size, mut screen) = (wgpu::Extent3d { width, height, depth_or_array_layers: 1 }, self.screen.borrow_mut());
        screen
            .take_if(|(depth, was_clear)| depth.size() != size || *was_clear != is_clear)
            .inspect(|old| old.0.destroy());
        let (depth, _) = screen.get_or_insert_with(|| {
            let usage = wgpu::TextureUsages::RENDER_ATTACHMENT;
            let configuration = wgpu::SurfaceConfiguration {
                usage,
                format: self.format,
                color_space: Default::default(),
                width,
                height,
                present_mode: wgpu::PresentMode::Fifo,
                desired_maximum_frame_latency: 2,
                alpha_mode: if is_clear { self.clear_mode } else { wgpu::CompositeAlphaMode::Opaque },
                view_formats: Vec::new(),
            };
            self.surface.configure(&self.device, &configuration);
            let texture = wgpu::TextureDescriptor {
                label: None,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: DEPTH,
                usage,
                view_formats: &[],
                texture_binding_view_dimension: None,
            };
            (self.device.create_texture(&texture), is_clear)
        });
        depth.create_view(&Default::default())
    }

    pub(crate) fn draw_on_screen(
        &self,
        size: [u32; 2],
        ground: wgpu::Color,
        draw: &mut dyn FnMut(&mut wgpu::RenderPass),
    ) -> Result<(), String> {
        let depth = self.resize(size, ground.a < 1.0);
        let (wgpu::CurrentSurfaceTexture::Success(picture) | wgpu::CurrentSurfaceTexture::Suboptimal(picture)) =
            self.surface.get_current_texture()
        else {
            return Err("its canvas was lost".into());
        };
        let colors = wgpu::RenderPassColorAttachment {
            view: &picture.texture.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load: wgpu::LoadOp::Clear(ground), store: wgpu::StoreOp::Store },
        };
        let depth_ops = Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(colors)],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        }));
        self.submit(encoder);
        self.queue.present(picture);
        Ok(())
    }
}
