// The panel that adds tracks and hits, and plays the tracks in time.
import { button, line, make, named, textBox } from '../../tools/controls.js';
import { counted } from '../vectors.js';
import type { SpaceView } from '../view.js';
import { Controls, type Panel, heading } from './parts.js';

const PLAY_MS = 4000;

export function eventPanel(view: SpaceView): Panel {
  const [controls, { studio }] = [new Controls(), view];
  const { events } = studio;
  let frame = 0;

  function play(start = performance.now()): void {
    const [[from, to], share] = [events.span, (performance.now() - start) / PLAY_MS];
    frame = share < 1 && !view.signal.aborted ? requestAnimationFrame(() => play(start)) : 0;
    view.change({ time: frame ? from + (to - from) * share : null, tracks: true });
  }

  function stop(time = studio.settings.time): void {
    cancelAnimationFrame(frame);
    frame = 0;
    view.change({ time });
  }

  const adder = (label: string, placeholder: string, name: 'events' | 'eventFiles'): HTMLElement => {
    const box = textBox(label, (text) => {
      if (text) view.change({ [name]: [...new Set([...studio.settings[name], text])] });
      box.value = '';
    }, { placeholder });
    return named(label, box);
  };
  const picker = make('input', { type: 'file', multiple: true, hidden: true, ariaLabel: 'Files of tracks and hits' });
  picker.addEventListener('change', () => {
    events.files.push(...(picker.files ?? []));
    picker.value = '';
    view.change({});
  });
  const sources = (): string[] => [...studio.settings.events, ...studio.settings.eventFiles, ...events.files.map((file) => file.name)];
  const removeAll = (): void => {
    events.files = [];
    view.change({ events: [], eventFiles: [] });
  };
  const summary = (): string => {
    const tracks = events.trails.filter((trail) => trail.isTrack).length;
    const hits = events.trails.reduce((sum, { isTrack, points }) => sum + (isTrack ? 0 : points.length / 3), 0);
    return `${counted(tracks)} tracks and ${counted(hits)} hits${sources().length ? `, from ${sources().join(', ')}` : ''}`;
  };
  const section = make(
    'section',
    {},
    controls.follow(make('p', { role: 'status' }), (text) => text.textContent === summary() || (text.textContent = summary())),
    controls.tick('Draw tracks and hits', () => studio.settings.tracks, (tracks) => view.change({ tracks })),
    controls.when(
      () => events.span[1] > events.span[0],
      controls.slider('Time, ns', () => events.span, () => studio.settings.time ?? events.span[1], stop),
      line(controls.follow(button('', () => (frame ? stop() : play())), (own) => (own.textContent = frame ? 'Pause' : 'Play'))),
    ),
    heading('Add'),
    adder('From this file', 'the name of a list of tracks', 'events'),
    adder('From a URL', 'https://…/event.root', 'eventFiles'),
    line(button('Choose a file', () => picker.click()), picker, controls.follow(button('Remove all', removeAll), (own) => (own.hidden = !sources().length))),
  );
  return { section, update: () => controls.update() };
}
