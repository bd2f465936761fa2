// Chromium as `cargo xtask` found it, kept off the network.
export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
};

/** With a GPU that is software, so that results are the same on every machine. */
export const withGpu = (hasWebGpu) => ({
  ...launchOptions,
  args: [
    ...launchOptions.args,
    '--enable-unsafe-swiftshader', '--enable-features=Vulkan', '--use-vulkan=swiftshader', '--use-angle=swiftshader',
    ...(hasWebGpu ? ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'] : []),
  ],
});
