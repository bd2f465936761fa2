// The panel of styles, cameras, cuts and lights.
import type { Clip, Vector } from '../../rootscope.js';
import { button, make } from '../../tools/controls.js';
import type { Settings } from '../settings.js';
import { AXES, along, centreOf, dot, extentOf, scaled, unit } from '../vectors.js';
import type { SpaceView } from '../view.js';
import { Controls, type Panel, heading, wrapping } from './parts.js';

const NAMES = ['x', 'y', 'z'] as const;

function clipControls(view: SpaceView, controls: Controls): HTMLElement[] {
  const clip = (): any => view.studio.settings.clip ?? {};
  const edit = (changes: object): void => view.change({ clip: { ...clip(), ...changes } }, true);
  const is = (shape: Clip['shape']) => (): boolean => clip().shape === shape;
  const start = (shape: Clip['shape'] | ''): Clip | null => {
    const { bounds } = view.shot;
    const holdsOrigin = bounds.min.every((low, axis) => low < 0 && bounds.max[axis]! > 0);
    const point: Vector = holdsOrigin ? [0, 0, 0] : centreOf(bounds);
    if (shape === 'box') return { shape, point: scaled(along(point, bounds.max), 0.5), size: scaled(along(bounds.max, point, -1), 1.02), keepsInside: false };
    return shape === 'plane' ? { shape, point, normal: AXES.x } : shape ? { shape, point, axis: 'z', from: 0, angle: 100 } : null;
  };
  const part = (label: string, member: 'point' | 'size') => NAMES.map((name, axis) => {
    const range = (): [number, number] => (member === 'size' ? [0, 1.1 * extentOf(view.shot.bounds)[axis]!] : [view.shot.bounds.min[axis]!, view.shot.bounds.max[axis]!]);
    return controls.slider(`${label} ${name}`, range, () => clip()[member]?.[axis] ?? 0, (value) => edit({ [member]: clip()[member].with(axis, value) }));
  });
  const sides = Object.fromEntries(NAMES.flatMap((name) => [[`+${name}`, AXES[name]], [`−${name}`, scaled(AXES[name], -1)]])) as Record<string, Vector>;
  const side = (): string => Object.keys(sides).find((name) => dot(sides[name]!, unit(clip().normal ?? AXES.x)) > 0.9999) ?? 'near';
  const turn = (name: string): void => edit({ normal: sides[name] ?? scaled(view.shot.forward, -1) });
  return [
    controls.choice('Cut away', { '': 'Nothing', plane: 'One side of a plane', wedge: 'A wedge', box: 'A box' }, () => clip().shape ?? '', (shape) => view.change({ clip: start(shape) })),
    controls.when(is('plane'), controls.choice('Side', { ...Object.fromEntries(Object.keys(sides).map((name) => [name, name])), near: 'Toward the camera' }, side, turn)),
    controls.when(
      is('wedge'),
      controls.choice('Round', { x: 'x', y: 'y', z: 'z' }, () => clip().axis ?? 'z', (axis) => edit({ axis })),
      controls.slider('From', () => [-180, 180, 1], () => clip().from ?? 0, (from) => edit({ from }), '°'),
      controls.slider('Angle', () => [0, 360, 1], () => clip().angle ?? 0, (angle) => edit({ angle }), '°'),
    ),
    controls.when(() => Boolean(clip().shape), ...part('At', 'point')),
    controls.when(is('box'), ...part('Size', 'size'), controls.tick('Keep the box instead', () => Boolean(clip().keepsInside), (keepsInside) => edit({ keepsInside }))),
  ];
}

export function viewPanel(view: SpaceView): Panel {
  const [controls, { studio }] = [new Controls(), view];
  const flag = (label: string, name: keyof Settings): HTMLElement => controls.tick(label, () => Boolean(studio.settings[name]), (on) => view.change({ [name]: on }));
  const amount = (label: string, name: 'transparency' | 'explode' | 'ambient', most: number): HTMLElement =>
    controls.slider(label, () => [0, most, 0.05], () => studio.settings[name], (value) => view.change({ [name]: value }, true));
  const lamp = (label: string, at: number, most: number): HTMLElement =>
    controls.slider(label, () => [-most, most, 5], () => studio.settings.light[at]!, (value) => view.change({ light: studio.settings.light.with(at, value) as Settings['light'] }, true), '°');
  const styles = { filled: 'Filled', outline: 'Filled, with outlines', wireframe: 'Wireframe', raytrace: 'Ray traced' };
  const cameras = { perspective: 'Perspective', xy: 'Orthographic: x right, y up', xz: 'Orthographic: x right, z up', zy: 'Orthographic: z right, y up' };
  const height = (): number => studio.overview?.height ?? 0;
  const section = make(
    'section',
    {},
    controls.choice('Style', styles, () => studio.settings.style, (style) => view.change({ style })),
    controls.choice('Camera', cameras, () => studio.settings.projection, (projection) => view.change({ projection, camera: null })),
    wrapping(flag('Axes', 'axes'), flag('Dark', 'dark'), button('Reset the camera', () => view.change({ camera: null }))),
    heading('Volumes'),
    controls.slider('Depth', () => [0, height(), 1], () => Math.min(studio.settings.depth ?? studio.overview?.depth ?? 0, height()), (depth) => view.change({ depth })),
    amount('Transparency', 'transparency', 0.95),
    amount('Explode', 'explode', 3),
    controls.tick('Draw containers too', () => studio.settings.containers ?? studio.overview?.containers ?? false, (containers) => view.change({ containers })),
    heading('Clipping'),
    ...clipControls(view, controls),
    heading('Light'),
    amount('Ambient', 'ambient', 1),
    lamp('Lamp right', 0, 180),
    lamp('Lamp up', 1, 90),
    controls.when(() => studio.isTraced, wrapping(flag('Shadows', 'shadows'), flag('Ambient occlusion', 'occlusion'))),
    controls.follow(make('p', { className: 'faint' }), (status) => (status.textContent = studio.painter.status)),
  );
  return { section, update: () => controls.update() };
}
