// These tests need the Python package, and so are run after it has been built.
import config from '../playwright.config.js';

export default { ...config, testDir: '.', outputDir: '../test-results/notebook', timeout: 180_000, expect: { timeout: 60_000 }, use: { ...config.use, viewport: { width: 1100, height: 3000 } } };
