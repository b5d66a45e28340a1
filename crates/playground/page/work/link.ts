// A link holds the work in its fragment, which a browser sends to no host: `#1.` for the version, and
// then JSON, compressed as zlib and written in base 64 for URLs. zlib's checksum shows any damage.
import { readWork, type Work } from "./work";

const VERSION = "1";
/** A short link could otherwise unpack to more than the browser can hold. */
const MAX_BYTES = 8 << 20;

/** Its message is for the user. */
export class LinkError extends Error {}

export async function writeLink(work: Work) {
  const json = new Blob([JSON.stringify(work)]);
  if (json.size > MAX_BYTES)
    throw new LinkError("This is too large for a link. Download the program instead.");
  const packed = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (it) => String.fromCharCode(it)).join(""));
  const data = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.href.split("#")[0]}#${VERSION}.${data}`;
}

async function unpack(data: string) {
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (it) =>
    it.charCodeAt(0),
  );
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let size = 0; size <= MAX_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  throw new LinkError(`This link holds more than ${MAX_BYTES >> 20} MiB, so it is not opened.`);
}

export async function readLink(fragment: string): Promise<Work> {
  // Mail programs often take the full stop or the bracket after a link into it.
  const [, version = VERSION, data = ""] = /^#(\d+)\.([\w-]+)[.,;:!?)\]]*$/.exec(fragment) ?? [];
  if (version !== VERSION) throw new LinkError("This link was made by a later version of the playground.");
  try {
    return readWork(JSON.parse(await unpack(data)));
  } catch (error) {
    if (error instanceof LinkError) throw error;
    throw new LinkError("This link is damaged; perhaps it was cut short on its way. Ask for it again.");
  }
}
