// Folders that stay whole, because a program or the links between their files hold them together.

import type { Named } from './named-files.ts';
import { subjectKey } from './names.ts';
import { type Place, type PlacedFile, placesAbove, titled } from './places.ts';
import { roleOf } from './roles.ts';

const isModel = ({ name }: PlacedFile): boolean => roleOf(name) === 'model';

/** Marks as a project each place in which most of the models link to one another, as layers or libraries do. */
export function markLinkedProjects(places: readonly Place[], named: ReadonlyMap<PlacedFile, Named>): void {
  const linked = new Set<PlacedFile>();
  const meetings = new Set<Place>();
  for (const [from, { files }] of named) {
    for (const to of isModel(from) ? files.filter(isModel) : []) {
      if (from.place === to.place && subjectKey(from.name) === subjectKey(to.name)) continue;
      linked.add(from).add(to);
      const above = placesAbove(to.place);
      const meeting = placesAbove(from.place).find((place) => above.includes(place));
      if (meeting) meetings.add(meeting);
    }
  }
  const majority = new Map([...meetings].map((place) => [place, 0]));
  for (const place of meetings.size > 0 ? places : []) {
    const votes = place.files.filter(isModel).reduce((sum, file) => sum + (linked.has(file) ? 1 : -1), 0);
    for (const above of placesAbove(place))
      if (meetings.has(above)) majority.set(above, (majority.get(above) ?? 0) + votes);
  }
  for (const [place, votes] of majority)
    place.isProject ||= votes > 0 && !place.isCollection && titled(place).parent !== undefined;
}

/** The outermost project that a place lies in. */
export const projectOf = (place: Place): Place | undefined => placesAbove(place).findLast(({ isProject }) => isProject);
