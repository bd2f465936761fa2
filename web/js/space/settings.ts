// The settings of a view: their defaults, the words of a draw option, and their form in a link.
import type { Looks } from '../geometry-protocol.js';
import type { GeometrySettings } from '../rootscope.js';

export type Settings = GeometrySettings;

export const DEFAULTS: Settings = {
  style: 'filled',
  projection: 'perspective',
  camera: null,
  clip: null,
  root: '',
  depth: null,
  containers: null,
  hidden: [],
  shown: [],
  selected: '',
  transparency: 0,
  explode: 0,
  axes: false,
  dark: false,
  ambient: 0.55,
  light: [-30, 35],
  shadows: true,
  occlusion: true,
  tracks: true,
  events: [],
  eventFiles: [],
  time: null,
};

export const DEEPEST = 100;

type Test = (value: any) => boolean;

const within = (low: number, high: number): Test => (value) => typeof value === 'number' && value >= low && value <= high;
const among = (...choices: unknown[]): Test => (value) => choices.includes(value);
const orNull = (test: Test): Test => (value) => value === null || test(value);
const listOf = (test: Test, least: number, most = least): Test => (value) => Array.isArray(value) && within(least, most)(value.length) && Array.from(value).every(test);
const having = (tests: Record<string, Test>): Test => (value) => Object.entries(tests).every(([name, test]) => test(value?.[name]));
const [isText, isFlag, isNumber] = [(value: unknown) => typeof value === 'string', among(true, false), within(-1e16, 1e16)];
const isVector = listOf(isNumber, 3);
const CLIPS = [
  having({ shape: among('plane'), point: isVector, normal: (normal) => isVector(normal) && Math.hypot(...normal) > 0 }),
  having({ shape: among('wedge'), point: isVector, axis: among('x', 'y', 'z'), from: isNumber, angle: within(0, 360) }),
  having({ shape: among('box'), point: isVector, size: listOf(within(0, 1e16), 3), keepsInside: isFlag }),
];

const TESTS: Record<keyof Settings, Test> = {
  style: among('filled', 'outline', 'wireframe', 'raytrace'),
  projection: among('perspective', 'xy', 'xz', 'zy'),
  camera: orNull(having({ target: isVector, distance: within(1e-12, 1e18), yaw: isNumber, pitch: within(-90, 90) })),
  clip: orNull((clip) => CLIPS.some((test) => test(clip))),
  root: isText,
  depth: orNull((depth) => Number.isInteger(depth) && within(0, DEEPEST)(depth)),
  containers: orNull(isFlag),
  hidden: listOf(isText, 0, 10_000),
  shown: listOf(isText, 0, 10_000),
  selected: isText,
  transparency: within(0, 1),
  explode: within(0, 100),
  axes: isFlag,
  dark: isFlag,
  ambient: within(0, 1),
  light: listOf(isNumber, 2),
  shadows: isFlag,
  occlusion: isFlag,
  tracks: isFlag,
  events: listOf(isText, 0, 100),
  eventFiles: listOf(isText, 0, 20),
  time: orNull(isNumber),
};

/** Takes anything, and gives a copy if it is a set of settings. */
export function checked(changes: unknown): Partial<Settings> {
  const given = Object.entries(changes ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(TESTS, name)) throw new Error(`A geometry's view has no setting "${name}".`);
    if (!TESTS[name as keyof Settings](value)) throw new Error(`The setting ${name} cannot be ${JSON.stringify(value)?.slice(0, 100)}.`);
  }
  return structuredClone(Object.fromEntries(given));
}

/** Only what differs from the settings that the option gives. */
export function store(settings: Settings, base: Settings): string {
  // A URL with a query or a password may hold a secret.
  const shared = { ...settings, eventFiles: settings.eventFiles.filter((url) => !/[?@]/.test(url)) };
  const changes = Object.entries(shared).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(base[name as keyof Settings]));
  const rounded = (_: string, value: unknown): unknown => (typeof value === 'number' ? Number(value.toPrecision(8)) : value);
  return changes.length ? JSON.stringify({ geometry: Object.fromEntries(changes) }, rounded) : '';
}

export const restore = (text: string): Partial<Settings> => checked(JSON.parse(text || '{}').geometry);

const WORDS: [RegExp, (found: string) => Partial<Settings>][] = [
  [/^(?:ogl|gl|geom|dflt|solid)$/, () => ({})],
  [/^ray(?:trace)?$/, () => ({ style: 'raytrace' })],
  [/^wire(?:frame)?$/, () => ({ style: 'wireframe' })],
  [/^outline$/, () => ({ style: 'outline' })],
  [/^(xy|xz|zy)$/, (axes) => ({ projection: axes as Settings['projection'] })],
  [/^ax[ie]s$/, () => ({ axes: true })],
  [/^(?:dark|black)$/, () => ({ dark: true })],
  [/^all$/, () => ({ depth: DEEPEST })],
  [/^(?:depth|vislvl)(\d\d?)$/, (depth) => ({ depth: Number(depth) })],
  [/^transp(\d\d?)$/, (percent) => ({ transparency: Number(percent) / 100 })],
  [/^(?:wedge|clip|clipxy|clipxyz)$/, () => ({ clip: { shape: 'wedge', point: [0, 0, 0], axis: 'z', from: 0, angle: 100 } })],
  [/^clip([xyz])$/, (axis) => ({ clip: { shape: 'plane', point: [0, 0, 0], normal: [+(axis === 'x'), +(axis === 'y'), +(axis === 'z')] } })],
];

export function parseOption(option: string): [Settings, notices: string[]] {
  const [settings, notices] = [{ ...DEFAULTS }, [] as string[]];
  for (const word of option.toLowerCase().split(/[\s,;]+/).filter(Boolean)) {
    const [pattern, meaning] = WORDS.find(([own]) => own.test(word)) ?? [];
    if (pattern && meaning) Object.assign(settings, meaning(pattern.exec(word)![1]!));
    else notices.push(`The option "${word}" means nothing for a geometry.`);
  }
  return [settings, notices];
}

export const looksOf = ({ root, depth, containers, hidden, shown, transparency, explode }: Settings): Looks => ({ root, depth, containers, hidden, shown, transparency, explode });
