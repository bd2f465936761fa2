//! The one device that all views of a page share, with the canvas that it draws on.

use std::cell::{OnceCell, RefCell};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use web_sys::OffscreenCanvas;
use wgpu::util::DeviceExt;

use crate::meshes::MeshPainter;
use crate::reliefs::ReliefPainter;

pub struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    pub(crate) surface: wgpu::Surface<'static>,
    pub(crate) format: wgpu::TextureFormat,
    /// The mode in which the canvas keeps its opacity. That of WebGL2 always does.
    pub(crate) clear_mode: wgpu::CompositeAlphaMode,
    /// The depth buffer, and whether the canvas is set to that mode.
    pub(crate) screen: RefCell<Option<(wgpu::Texture, bool)>>,
    pub(crate) relief_painter: OnceCell<ReliefPainter>,
    pub(crate) painter: RefCell<MeshPainter>,
    pub(crate) tracer: OnceCell<wgpu::ComputePipeline>,
    failure: Arc<OnceLock<String>>,
    unfinished: Arc<AtomicUsize>,
}

impl Gpu {
    /// A canvas that has been tried with one interface cannot be used with the other.
    pub async fn new(canvas: OffscreenCanvas, is_webgpu: bool) -> Result<Self, String> {
        let backends = if is_webgpu { wgpu::Backends::BROWSER_WEBGPU } else { wgpu::Backends::GL };
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends,
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let surface =
            instance.create_surface(wgpu::SurfaceTarget::OffscreenCanvas(canvas)).map_err(|error| error.to_string())?;
        let options = wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = instance.request_adapter(&options).await.map_err(|error| error.to_string())?;
        let required_limits = if is_webgpu {
            wgpu::Limits::defaults()
        } else {
            wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits())
        };
        let wishes = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) = adapter.request_device(&wishes).await.map_err(|error| error.to_string())?;

        let failure = Arc::new(OnceLock::new());
        let (lost, faulty) = (failure.clone(), failure.clone());
        device.set_device_lost_callback(move |_, message| _ = lost.set(format!("the device was lost: {message}")));
        device.on_uncaptured_error(Arc::new(move |error| _ = faulty.set(error.to_string())));
        // Colours are written as they are, like those of 2D plots.
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let format = surface.get_capabilities(&adapter).formats.into_iter().find(|format| plain.contains(format));
        let (format, painter) = (format.ok_or("its canvas has no usable format")?, MeshPainter::new(&device).into());
        Ok(Self {
            device,
            queue,
            surface,
            format,
            clear_mode: if is_webgpu {
                wgpu::CompositeAlphaMode::PreMultiplied
            } else {
                wgpu::CompositeAlphaMode::Opaque
            },
            screen: RefCell::default(),
            relief_painter: OnceCell::new(),
            painter,
            tracer: OnceCell::new(),
            failure,
            unfinished: Arc::default(),
        })
    }

    /// Why the device can no longer be used, if that is so.
    pub fn failure(&self) -> Option<String> {
        self.failure.get().cloned()
    }

    /// Whether all that was drawn has been finished.
    pub fn is_idle(&self) -> bool {
        _ = self.device.poll(wgpu::PollType::Poll);
        self.unfinished.load(Ordering::Relaxed) == 0
    }

    /// The most pixels that a picture can have on a side.
    pub fn longest_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    pub(crate) fn submit(&self, encoder: wgpu::CommandEncoder) {
        let unfinished = self.unfinished.clone();
        unfinished.fetch_add(1, Ordering::Relaxed);
        self.queue.submit([encoder.finish()]);
        self.queue.on_submitted_work_done(move || _ = unfinished.fetch_sub(1, Ordering::Relaxed));
    }

    pub(crate) fn buffer(&self, bytes: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        // An empty buffer cannot be bound.
        let contents = if bytes.is_empty() { &[0; 64] } else { bytes };
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    }

    pub(crate) fn bind(&self, layout: &wgpu::BindGroupLayout, buffers: &[&wgpu::Buffer]) -> wgpu::BindGroup {
        let entries = buffers
            .iter()
            .zip(0..)
            .map(|(buffer, binding)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() });
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries.collect::<Vec<_>>(),
        })
    }
}

pub(crate) fn shader(device: &wgpu::Device, sources: &[&str]) -> wgpu::ShaderModule {
    let source = wgpu::ShaderSource::Wgsl([&[include_str!("frame.wgsl")], sources].concat().concat().into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
}
