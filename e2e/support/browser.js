// Chromium as `cargo xtask` found it, kept off the network.
export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
};
