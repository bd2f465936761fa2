// Objects drawn over each other.
import type { Made } from '../protocol.js';
import type * as api from '../rootscope.js';
import { Derived, Handle } from './objects.js';
import { calculate } from './pool.js';
import { prepare } from './subject.js';

export async function overlay(members: api.OverlayMember[], { ratio, ...call }: api.OverlayOptions = {}): Promise<Derived> {
  if (!Array.isArray(members) || !members.length) throw new Error('overlay takes a list of objects.');
  const layers = await Promise.all(members.map(async (member) => {
    const { object, option = '', label } = member instanceof Handle ? { object: member } : Object(member);
    if (!(object instanceof Handle)) throw new Error('Each member is an object from file.get or tree.draw, or { object, option, label }.');
    const subject = await prepare(object, String(option), call);
    const drawn = await subject.drawn();
    return [await drawn.drawable(call), subject.option, String(label ?? (drawn === object ? object.name : drawn.title))];
  }));
  return new Derived(await calculate<Made>({ overlay: [layers, Boolean(ratio)] }, call));
}
