// Passes the body of a range response on as it arrives, without collecting it first.
import type { Span } from '../protocol.js';
import type { Write } from './reader.js';

/** A part's headers are far shorter than this. */
const LONGEST_HEADERS = 1000;
const PART_HEADERS = /^content-range:\s*bytes (\d+)-(\d+)[^]*?\r\n\r\n/im;

/** Buffers to read into. Fresh memory costs more than the copy does, so they are used again. */
const spare: ArrayBuffer[] = [];

/** Calls `take` with each piece of a body. A piece is valid only during the call. */
async function eachPiece({ body }: Response, take: (piece: Uint8Array) => void): Promise<void> {
  if (!body) return;
  let reader: ReadableStreamBYOBReader;
  try {
    reader = body.getReader({ mode: 'byob' });
  } catch {
    return body.pipeTo(new WritableStream({ write: take }));
  }
  for (let buffer = spare.pop() ?? new ArrayBuffer(512 << 10); ; ) {
    const { value, done } = await reader.read(new Uint8Array(buffer));
    if (!value) return;
    buffer = value.buffer;
    if (done) return void spare.push(buffer);
    take(value);
  }
}

/** Writes a body that is one range from `start`, and gives the span that it covered. */
export async function writeRange(response: Response, start: number, write: Write): Promise<Span> {
  let end = start;
  await eachPiece(response, (piece) => {
    write(end, piece);
    end += piece.length;
  });
  return { start, end };
}

/**
 * Writes a multipart/byteranges body, and gives the spans that it covered. Each part's Content-Range gives its
 * length, so the data is never searched for the boundary.
 */
export async function writeParts(response: Response, write: Write): Promise<Span[]> {
  const [covered, decoder] = [[] as Span[], new TextDecoder('latin1')];
  let [headers, remaining] = ['', 0];
  await eachPiece(response, (piece) => {
    while (piece.length && headers.length < LONGEST_HEADERS) {
      const part = covered.at(-1);
      let used = Math.min(piece.length, remaining || 200);
      if (part && remaining) {
        write(part.end, piece.subarray(0, used));
        part.end += used;
        remaining -= used;
      } else {
        headers += decoder.decode(piece.subarray(0, used));
        const found = PART_HEADERS.exec(headers);
        if (found) {
          const start = Number(found[1]);
          used -= headers.length - found.index - found[0].length;
          [headers, remaining] = ['', Math.max(0, Number(found[2]) + 1 - start)];
          covered.push({ start, end: start });
        }
      }
      piece = piece.subarray(used);
    }
  });
  return covered;
}
