// The panels beside a geometry.
import { shadow } from '../../page/dom.js';
import { STYLE, button, make } from '../../tools/controls.js';
import type { SpaceView } from '../view.js';
import { checkPanel } from './check.js';
import { eventPanel } from './event.js';
import type { Panel } from './parts.js';
import { viewPanel } from './view.js';
import { VolumesPanel } from './volumes.js';

export const TABS = ['Volumes', 'View', 'Check', 'Event'] as const;

type Tab = (typeof TABS)[number];

const OWN_STYLE = `
  h3 { margin: 4px 0 -3px; color: #5d6776; font-size: 12px; font-weight: 600 }
  .line > .name { width: 92px }
  .line > output { flex: 0 0 52px; text-align: right; font-variant-numeric: tabular-nums }
  .line > input[type="range"] { width: 0 }
  .group { display: grid; grid-template-columns: minmax(0, 1fr); gap: 9px }
  section > .list { flex: 1 1 0; min-height: 90px }
  .list { max-height: 100%; padding: 3px 0; overflow: auto; border: 1px solid #d9dee6; border-radius: 6px; background: white }
  .group > .list { max-height: 220px }
  .list:empty, .card:empty { display: none }
  .row { display: flex; align-items: center; gap: 4px; width: max-content; min-width: 100%; padding: 1px 6px; white-space: nowrap }
  .row:hover { background: #f0f4fa }
  .row[aria-selected="true"] { background: #e1ecfa }
  .row button { padding: 0; border: 0; border-radius: 2px; background: none }
  .row .twisty { flex: 0 0 14px; color: #5d6776 }
  .row.off .label { color: #98a1ae }
  dl { display: grid; grid-template-columns: auto minmax(0, 1fr); gap: 1px 10px; margin: 0; font-size: 12px; overflow-wrap: anywhere }
  dt { color: #5d6776 }
  dd { margin: 0 }
  .card .line.wraps { gap: 4px }
`;

export class Panels {
  private readonly panels: Record<Tab, Panel>;
  private readonly tabs: HTMLElement[];
  private current?: Panel;

  constructor(view: SpaceView, parent: HTMLElement) {
    this.panels = { Volumes: new VolumesPanel(view), View: viewPanel(view), Check: checkPanel(view), Event: eventPanel(view) };
    this.tabs = TABS.map((tab) => button(tab, () => view.openPanel(tab), { ariaLabel: `${tab} panel` }));
    const nav = make('nav', {}, ...this.tabs, button('×', () => view.openPanel(), { className: 'dismiss', ariaLabel: 'Close the panel' }));
    shadow(parent.appendChild(document.createElement('rootscope-tools')), STYLE + OWN_STYLE).append(nav, ...TABS.map((tab) => this.panels[tab].section));
  }

  open(wanted?: Tab): void {
    TABS.forEach((tab, at) => {
      this.tabs[at]!.ariaPressed = String(tab === wanted);
      this.panels[tab].section.hidden = tab !== wanted;
    });
    this.current = wanted && this.panels[wanted];
    this.update();
  }

  update(): void {
    this.current?.update();
  }
}
