// Takes a multipart/byteranges body apart.

export interface Part {
  start: number;
  bytes: Uint8Array;
}

/** A part's headers are far shorter than this. */
const LONGEST_HEADERS = 600;

/** Each part's Content-Range gives its length, so the data is never searched for the boundary. */
export function splitParts(body: Uint8Array): Part[] {
  const [parts, decoder] = [[] as Part[], new TextDecoder('latin1')];
  for (let at = 0; ; ) {
    const headers = /^content-range:\s*bytes (\d+)-(\d+)[^]*?\r\n\r\n/im.exec(decoder.decode(body.subarray(at, at + LONGEST_HEADERS)));
    const [start, last] = [Number(headers?.[1]), Number(headers?.[2])];
    if (!headers || last < start) return parts;
    const from = at + headers.index + headers[0].length;
    at = from + last - start + 1;
    parts.push({ start, bytes: body.subarray(from, at) });
  }
}
