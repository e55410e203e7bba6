import { viewOf } from '../../../base/data-view.ts';
import { type BlendHeader, type BlockHead, headBytes, LONGEST_HEADER, readBlockHead, readHeader } from './header.ts';
import { damaged, truncated } from './limits.ts';

/**
 * Is shown the head of each block, and where its body starts in the unpacked file. To receive the body, it returns a
 * function. The body shares memory with the bytes that were pushed.
 */
export type BlockVisitor = (head: BlockHead, start: number) => ((body: Buffer) => void) | undefined;

const END = 'ENDB';
const CODE = /^[A-Z][A-Z0-9]+$/;

/** Cuts the unpacked bytes of a file into blocks, in whatever pieces they arrive. */
export class BlockWalker {
  ended = false;
  /** How many of the coming bytes nobody wants. A source may call `skip` in place of reading them. */
  skippable = 0;
  private header?: BlendHeader;
  private position = 0;
  private readonly pieces: Buffer[] = [];
  /** Of the header, head or body that is arriving. */
  private missing = LONGEST_HEADER;
  /** Set while a wanted body is arriving. */
  private receiveBody?: (body: Buffer) => void;

  constructor(
    private readonly path: string,
    private readonly visit: BlockVisitor,
  ) {}

  push(bytes: Buffer): void {
    const view = viewOf(bytes);
    for (let at = 0; at < bytes.length && !this.ended; ) {
      const length = Math.min(this.skippable || this.missing, bytes.length - at);
      if (this.skippable > 0) this.skip(length);
      else this.take(bytes, view, at, length);
      at += length;
    }
  }

  skip(length: number): void {
    this.skippable -= length;
    this.position += length;
  }

  /** To be called after the last bytes. Fails unless they made a whole file. */
  finish(): BlendHeader {
    const rest = Buffer.concat(this.pieces);
    const header = this.header ?? readHeader(rest, this.path);
    // Old releases cut the last head short.
    if (!this.ended && rest.toString('latin1', 0, END.length) !== END) throw truncated(this.path);
    return header;
  }

  /** What lies within one piece is read where it is. */
  private take(bytes: Buffer, view: DataView, at: number, length: number): void {
    this.position += length;
    this.missing -= length;
    if (this.missing > 0 || this.pieces.length > 0) this.pieces.push(bytes.subarray(at, at + length));
    if (this.missing > 0) return;
    const whole = this.pieces.length > 0 ? Buffer.concat(this.pieces.splice(0)) : undefined;
    if (whole) this.receive(whole, viewOf(whole), 0, whole.length);
    else this.receive(bytes, view, at, at + length);
  }

  private receive(bytes: Buffer, view: DataView, start: number, end: number): void {
    const { header, receiveBody } = this;
    this.receiveBody = undefined;
    if (header) this.missing = headBytes(header);
    if (!header) this.begin(bytes.subarray(start, end));
    else if (receiveBody) receiveBody(bytes.subarray(start, end));
    else this.enter(readBlockHead(view, start, header));
  }

  private begin(start: Buffer): void {
    this.header = readHeader(start, this.path);
    this.position = this.header.bytes;
    this.missing = headBytes(this.header);
    this.push(start.subarray(this.header.bytes));
  }

  private enter(head: BlockHead): void {
    if (head.code !== 'DATA' && !CODE.test(head.code)) throw damaged(this.path);
    this.ended = head.code === END;
    const receiveBody = this.ended ? undefined : this.visit(head, this.position);
    if (!receiveBody) this.skippable = head.length;
    else if (head.length === 0) receiveBody(Buffer.alloc(0));
    else {
      this.receiveBody = receiveBody;
      this.missing = head.length;
    }
  }
}
