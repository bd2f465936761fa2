// The tree of volumes, its search, and the details of the one that is selected.
import type { Row, Rows } from '../../geometry-protocol.js';
import { messageOf } from '../../protocol.js';
import type { VolumeDetails } from '../../rootscope.js';
import { button, line, make } from '../../tools/controls.js';
import { counted, short } from '../vectors.js';
import type { SpaceView } from '../view.js';
import { type Panel, facts, wrapping } from './parts.js';

const isWithin = (path: string, outer: string): boolean => path === outer || path.startsWith(`${outer}/`);

export class VolumesPanel implements Panel {
  private readonly search = make('input', { type: 'text', ariaLabel: 'Search volumes', placeholder: 'Search volumes and materials', spellcheck: false });
  private readonly reset = button('Show all', () => this.view.change({ hidden: [], shown: [], root: '', ...(this.view.studio.settings.root && { camera: null }) }));
  private readonly list = make('div', { className: 'list', role: 'tree', ariaLabel: 'Volumes' });
  private readonly card = make('div', { className: 'card' });
  private readonly failure = make('p', { className: 'failure', role: 'alert' });
  readonly section = make('section', {}, line(this.search, this.reset), this.list, this.card, this.failure);
  /** The daughters that have been loaded of each row that is open. */
  private readonly opened = new Map<string, Rows>();
  private found?: Rows;
  private selected = '';
  private listed = '';

  constructor(private readonly view: SpaceView) {
    this.search.addEventListener('input', () => this.run(() => this.find()));
    this.run(() => this.more(view.geometry.summary.top.path));
  }

  update(): void {
    const { selected, hidden, shown, root } = this.view.studio.settings;
    const listed = JSON.stringify([selected, hidden, shown, root]);
    if (listed === this.listed) return;
    this.listed = listed;
    this.reset.hidden = !(hidden.length || shown.length || root);
    this.render();
    if (selected !== this.selected) this.run(() => this.reveal((this.selected = selected)));
  }

  private run(work: () => Promise<unknown>): void {
    this.failure.textContent = '';
    work().catch((error) => (this.failure.textContent = messageOf(error)));
  }

  private async find(): Promise<void> {
    const text = this.search.value.trim();
    const found = text ? await this.view.geometry.ask<Rows>({ search: text }) : undefined;
    if (text !== this.search.value.trim()) return;
    this.found = found;
    this.render();
    if (!found) await this.reveal(this.selected);
  }

  private async more(path: string, renders = true): Promise<Rows> {
    const before = this.opened.get(path)?.rows ?? [];
    const { rows, total } = await this.view.geometry.ask<Rows>({ daughters: [path, before.length] });
    const all = { rows: [...before, ...rows], total };
    this.opened.set(path, all);
    if (renders) this.render();
    return all;
  }

  private async reveal(path: string): Promise<void> {
    const details = path ? await this.view.geometry.details(path) : undefined;
    if (path !== this.selected) return;
    this.card.replaceChildren(...(details ? this.describe(details) : []));
    for (let row: Row | undefined = path ? this.view.geometry.summary.top : undefined; row && row.path !== path; ) {
      const next = ({ rows }: Rows): Row | undefined => rows.find((own) => own.path === path) ?? rows.find((own) => isWithin(path, own.path));
      let page: Rows = this.opened.get(row.path) ?? (await this.more(row.path, false));
      // Beyond this many rows the list would be slow, and the card says enough.
      while (!next(page) && page.rows.length < Math.min(page.total, 3000)) page = await this.more(row.path, false);
      row = next(page);
    }
    this.render();
    const chosen = this.list.querySelector<HTMLElement>('[aria-selected="true"]');
    const offset = chosen ? chosen.getBoundingClientRect().top - this.list.getBoundingClientRect().top : 0;
    if (offset < 0 || offset > this.list.clientHeight - 20) this.list.scrollTop += offset - this.list.clientHeight / 2;
  }

  private describe(own: VolumeDetails): HTMLElement[] {
    const [{ view }, { path, bounds }] = [this, own];
    const elements = own.elements.map(([name, share]) => `${name} ${short(100 * share, 3)}%`).join(', ');
    const show = (): void => view.change({ shown: [...new Set([...view.settings.shown, path])], hidden: view.settings.hidden.filter((other) => !isWithin(path, other)) });
    return [
      facts([
        ['Path', path],
        ['Volume', own.volume + (own.nodes > 1 ? `, holding ${counted(own.nodes - 1)}` : '')],
        ['Shape', [own.shape, own.dimensions].filter(Boolean).join(': ')],
        ['Capacity', own.capacity !== undefined && `${own.isCapacityExact ? short(own.capacity, 6) : `about ${short(own.capacity, 3)}`} cm³`],
        ['Material', own.material + (own.elements.length > 1 ? ` (${elements})` : '')],
        ['Medium', own.medium !== own.material && own.medium],
        ['Density', own.density !== undefined && `${short(own.density)} g/cm³`],
        ['X₀', own.radiationLength !== undefined && `${short(own.radiationLength)} cm`],
      ]),
      wrapping(
        button('Go to', () => bounds && view.change({ camera: view.shot.fitted(bounds) }), { hidden: !bounds || view.settings.explode > 0 }),
        button('Only this', () => view.change({ root: path, camera: null, selected: '' })),
        button('Show', show, { title: 'Draw it even if the file hides it or it lies too deep' }),
        button('Hide', () => this.setVisible(path, false)),
      ),
    ];
  }

  private setVisible(path: string, isVisible: boolean): void {
    const { hidden, shown } = this.view.studio.settings;
    const others = hidden.filter((other) => !isWithin(other, path));
    this.view.change({ hidden: isVisible ? others : [...others, path], shown: shown.filter((other) => isVisible || !isWithin(other, path)) });
  }

  private rowOf(row: Row, depth: number): HTMLElement[] {
    const [{ hidden, selected }, page] = [this.view.studio.settings, this.found ? undefined : this.opened.get(row.path)];
    const [hider, opens] = [hidden.find((other) => isWithin(row.path, other)), row.daughters > 0 && !this.found];
    const toggle = (): void => (this.opened.delete(row.path) ? this.render() : this.run(() => this.more(row.path)));
    const box = make('input', { type: 'checkbox', checked: !hider, disabled: Boolean(hider) && hider !== row.path, ariaLabel: `Draw ${row.name}`, id: `box ${row.path}` });
    box.addEventListener('change', () => this.setVisible(row.path, box.checked));
    const detail = row.copies ? `${row.material} ×${counted(row.copies)}` : row.nodes > 1 ? counted(row.nodes - 1) : row.material;
    const own = make(
      'div',
      { className: hider ? 'row off' : 'row', role: 'treeitem', ariaLevel: String(depth + 1), ariaSelected: String(row.path === selected), ariaExpanded: opens ? String(Boolean(page)) : null },
      opens ? button(page ? '▾' : '▸', toggle, { className: 'twisty', ariaLabel: `Daughters of ${row.name}`, id: `twisty ${row.path}` }) : make('span', { className: 'twisty' }),
      box,
      button(row.name, () => this.view.change({ selected: row.path }), { className: 'label', title: row.path, id: `label ${row.path}` }),
      make('span', { className: 'faint' }, detail),
    );
    own.style.paddingLeft = `${4 + 12 * depth}px`;
    const left = page ? page.total - page.rows.length : 0;
    const more = left ? [make('div', { className: 'row' }, button(`${counted(left)} more in ${row.name}…`, () => this.run(() => this.more(row.path)), { className: 'faint' }))] : [];
    return [own, ...(page?.rows.flatMap((daughter) => this.rowOf(daughter, depth + 1)) ?? []), ...more];
  }

  private render(): void {
    const [{ found }, root] = [this, this.list.getRootNode() as ShadowRoot];
    const focused = root.activeElement?.id;
    const rows = (found?.rows ?? [this.view.geometry.summary.top]).flatMap((row) => this.rowOf(row, 0));
    const remark = found && (found.total ? found.total > found.rows.length && `${counted(found.total - found.rows.length)} more; type more to find them` : 'Nothing found');
    this.list.replaceChildren(...rows, ...(remark ? [make('div', { className: 'row faint' }, remark)] : []));
    if (focused) root.getElementById(focused)?.focus({ preventScroll: true });
  }
}
