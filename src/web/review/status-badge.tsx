import type { VNode } from 'preact';
import type { InboxItem } from '../../repo/review/remark.ts';
import { text } from '../text.ts';

const TONES = { 'in-review': 'warn', 'changes-asked': 'removed', approved: 'added', comment: 'accent', published: '' };

export function StatusBadge({ status }: { status: InboxItem['what'] }): VNode {
  return <b class={`badge ${TONES[status]}`}>{text.review.events[status]}</b>;
}
