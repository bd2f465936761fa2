// The panel that follows rays, looks for overlaps, throws random points and weighs.
import { messageOf } from '../../protocol.js';
import type { LongCall, Overlap } from '../../rootscope.js';
import { button, line, make, named, parseNumber, textBox } from '../../tools/controls.js';
import type { Marks } from '../overlay.js';
import { askFor } from '../painter.js';
import { along, counted, length, short, unit } from '../vectors.js';
import type { SpaceView } from '../view.js';
import { type Panel, facts, heading, parseVector, wrapping } from './parts.js';

const MOST_ROWS = 1000;
const [POINTS, RAYS] = [40_000, 300];

const lastName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
const mass = (kilograms: number, digits: number): string => (kilograms >= 1e4 ? `${short(kilograms / 1e3, digits)} t` : `${short(kilograms, digits)} kg`);

function listOf<T>(items: T[], row: (item: T) => [label: string, detail: string, chosen: () => void]): HTMLElement {
  const rows = items.slice(0, MOST_ROWS).map(row).map(([label, detail, chosen]) => make('div', { className: 'row' }, button(label, chosen), make('span', { className: 'faint' }, detail)));
  return make('div', { className: 'list' }, ...rows, ...(items.length > MOST_ROWS ? [make('div', { className: 'row faint' }, `and ${counted(items.length - MOST_ROWS)} more`)] : []));
}

export function checkPanel(view: SpaceView): Panel {
  const { geometry } = view;
  const box = (label: string, value: string): HTMLInputElement => textBox(label, () => {}, { value });
  const [origin, direction, tolerance] = [box('From', '0 0 0'), box('Direction', '1 0.2 0.1'), box('Tolerance', '0.001')];
  const [scope, status, failure] = [make('p', { className: 'faint' }), make('p', { role: 'status' }), make('p', { className: 'failure', role: 'alert' })];
  const results = make('div', { className: 'group' });
  const path = (): string => view.studio.settings.selected || view.studio.settings.root;
  const remark = (text: string, className = ''): HTMLElement => make('p', { className }, text);
  let [work, seed] = [new AbortController(), 0];
  const cancel = button('Cancel', () => work.abort(), { hidden: true });
  view.signal.addEventListener('abort', () => work.abort());

  function clear(): void {
    work.abort();
    view.mark('check', []);
    results.replaceChildren();
    failure.textContent = '';
  }

  /** A check gives what to say, and what to mark. */
  function offer(label: string, check: (call: LongCall) => Promise<[HTMLElement[], Marks[]]>): HTMLElement {
    return button(label, async () => {
      clear();
      const own = (work = new AbortController());
      [cancel.hidden, status.textContent] = [false, 'Working…'];
      try {
        const [parts, marks] = await check({ signal: own.signal, onProgress: ({ done, total }) => void (status.textContent = `${counted(done)} of ${counted(total)}…`) });
        if (own !== work) return;
        results.replaceChildren(...parts);
        view.mark('check', marks);
      } catch (error) {
        if (!own.signal.aborted) failure.textContent = messageOf(error);
      }
      if (own === work) [cancel.hidden, status.textContent] = [true, ''];
    });
  }

  const trace = offer('Follow the ray', async (call) => {
    const [from, toward] = [parseVector(origin), parseVector(direction)];
    const [legs, step] = await Promise.all([geometry.trace(from, toward, call), geometry.step(from, toward, call)]);
    const total = legs.reduce((sum, leg) => sum + (leg.radiationLengths ?? 0), 0);
    const numbers = legs.flatMap(({ start, length: own }) => [start, start + own].flatMap((distance) => along(from, unit(toward), distance)));
    const summary = facts([
      ['Starts in', step.from?.path ?? 'no volume'],
      ['Next boundary', Number.isFinite(step.length) ? `${short(step.length, 6)} cm` : 'none'],
      ['Safety', `${short(step.safety, 6)} cm`],
      ['In all', `${short(total)} X₀${legs.some((leg) => leg.radiationLengths === undefined) ? ', without the materials that are not known' : ''}`],
    ]);
    const list = listOf(legs, (leg) => [leg.volume, `${leg.material}, ${short(leg.length)} cm, ${leg.radiationLengths === undefined ? '?' : short(leg.radiationLengths, 3)} X₀`, () => view.change({ selected: leg.path })]);
    return [[summary, list], [{ numbers, kind: 'lines', color: '#c2185b', width: 1.5 }, { numbers, kind: 'points', color: '#c2185b', width: 4 }]];
  });

  const random = (label: string, kind: Marks['kind']): HTMLElement => offer(label, async ({ signal }) => {
    const bytes = await askFor<Uint8Array>(geometry, view.shot, kind === 'points' ? { randomPoints: [path(), POINTS, seed++] } : { randomRays: [parseVector(origin), RAYS, seed++] }, signal);
    const text = kind === 'points' ? `${counted(bytes.length / 16)} of ${counted(POINTS)} points are in visible volumes.` : `${RAYS} rays cross ${counted(bytes.length / 32)} visible volumes.`;
    return [[remark(text)], [{ numbers: new Float32Array(bytes.buffer), kind, width: kind === 'points' ? 2 : 1 }]];
  });

  async function highlight({ paths, point }: Overlap): Promise<void> {
    const [first, second, { bounds }] = await Promise.all([view.outline(paths[0], '#1a5fb4'), view.outline(paths[1], '#1b8a3c'), geometry.details(paths[0])]);
    view.mark('check', [first, second, { numbers: point, kind: 'points', color: '#e01b24', width: 9 }]);
    if (bounds) view.change({ camera: { ...view.shot.camera, target: point, distance: 3 * length(along(bounds.max, bounds.min, -1)) }, explode: 0 });
  }

  const overlaps = offer('Find overlaps', async (call) => {
    const found: Overlap[] = [];
    await geometry.overlaps({ path: path(), tolerance: parseNumber(tolerance.value), ...call }, found).catch((error) => call.signal?.aborted || Promise.reject(error));
    const words = ({ kind, paths }: Overlap): string => `${lastName(paths[0])} ${kind === 'overlap' ? 'overlaps' : 'sticks out of'} ${lastName(paths[1])}`;
    const list = listOf(found, (own) => [`${short(own.size, 3)} cm`, words(own), () => void highlight(own).catch((error) => (failure.textContent = messageOf(error)))]);
    const verdict = `${found.length ? counted(found.length) : 'None'} found${call.signal?.aborted ? ' before the check was cancelled' : ''}. The check samples, and can miss small ones.`;
    return [[remark(verdict), list], [{ numbers: found.flatMap(({ point }) => point), kind: 'points', color: '#e01b24', width: 6 }]];
  });

  const weigh = offer('Weigh', async (call) => {
    const { kilograms, materials, isExact, notices } = await geometry.weight(path(), call);
    const digits = isExact ? 5 : 3;
    const parts = facts(materials.slice(0, 30).map(([name, own]) => [name, mass(own, digits)]));
    return [[remark(`${isExact ? '' : 'About '}${mass(kilograms, digits)}`, 'verdict'), ...notices.map((notice) => remark(notice, 'notice')), parts], []];
  });

  const section = make(
    'section',
    {},
    heading('Rays'),
    named('From, cm', origin),
    named('Direction', direction),
    wrapping(trace, random('Random rays', 'lines')),
    heading('Volumes'),
    scope,
    named('Tolerance, cm', tolerance),
    wrapping(overlaps, random('Random points', 'points'), weigh),
    line(button('Clear', clear), cancel, status),
    failure,
    results,
  );
  return { section, update: () => void (scope.textContent = path() ? `Within ${lastName(path())}` : 'The whole geometry. Select a volume to check only that.') };
}
