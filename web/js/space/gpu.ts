// The one GPU device of the page. It draws on a hidden canvas, and each view copies its picture from there, so a lost
// device takes no picture with it.
import init, { Gpu } from '../../generated/viewer.js';
import { messageOf } from '../protocol.js';

export interface Device {
  gpu: Gpu;
  canvas: OffscreenCanvas;
  name: 'WebGPU' | 'WebGL2';
  isLost: boolean;
}

/** An interface that fails this often without a picture in between is given up. */
const MOST_FAILURES = 2;

let module: () => Promise<WebAssembly.Module>;
let starting: Promise<Device | undefined> | undefined;
const failures = { WebGPU: 0, WebGL2: 0 };

async function start(): Promise<Device | undefined> {
  const hasAdapter = (navigator as { gpu?: { requestAdapter(): Promise<unknown> } }).gpu?.requestAdapter().catch(() => null);
  await init({ module_or_path: await module() });
  for (const name of (await hasAdapter) ? (['WebGPU', 'WebGL2'] as const) : (['WebGL2'] as const)) {
    if (failures[name] >= MOST_FAILURES) continue;
    try {
      const canvas = new OffscreenCanvas(1, 1);
      const started = { gpu: await Gpu.start(canvas, name === 'WebGPU'), canvas, name, isLost: false };
      canvas.addEventListener('webglcontextlost', () => (started.isLost = true));
      return started;
    } catch (error) {
      console.warn(`Rootscope cannot use ${name}: ${messageOf(error)}`);
    }
  }
  return undefined;
}

/** Nothing if the browser has no GPU to give. */
export function device(): Promise<Device | undefined> {
  return (starting ??= start().catch((error) => ((starting = undefined), Promise.reject(error))));
}

export function warmUp(load: typeof module): void {
  module = load;
  device().catch(() => {});
}

function check({ gpu, isLost }: Device): void {
  const failure = gpu.failure ?? (isLost ? 'the context was lost' : undefined);
  if (failure) throw new Error(failure);
}

export async function finished(own: Device): Promise<void> {
  for (check(own); !own.gpu.isIdle; check(own)) await new Promise((resolve) => setTimeout(resolve, 1));
}

/** Does some work on a device. If that fails, the device is replaced and there is no result. */
export async function attempt<T>(own: Device, work: () => Promise<T>): Promise<T | undefined> {
  try {
    check(own);
    const result = await work();
    check(own);
    failures[own.name] = 0;
    return result;
  } catch (error) {
    console.warn(`Rootscope restarts ${own.name}: ${messageOf(error)}`);
    const current = starting;
    if ((await current) === own && starting === current) {
      failures[own.name]++;
      starting = undefined;
    }
    return undefined;
  }
}
