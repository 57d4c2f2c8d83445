/** A little-endian TIFF with one strip in each page. A tag's value is a number, a text, or a ratio as a pair. A list of texts repeats the tag. */
export function tiff(pages) {
  const file = Buffer.alloc(2 ** 16);
  file.write('II*\0');
  let [end, link] = [8, 4];
  const put = (bytes) => (end += Buffer.from(bytes).copy(file, end)) - bytes.length;
  for (const { data, ...given } of pages) {
    const tags = {
      258: 8,
      259: 1,
      262: 1,
      273: put(data),
      277: 1,
      278: given[257],
      279: data.length,
      ...given,
    };
    const fields = Object.entries(tags).flatMap(([tag, value]) => {
      if (typeof value === 'number') return [[tag, 4, 1, value]];
      if (typeof value[0] === 'number')
        return [[tag, 5, 1, put(new Uint8Array(Uint32Array.from(value).buffer))]];
      return [value]
        .flat()
        .map((text) => [tag, 2, Buffer.byteLength(text) + 1, put(Buffer.from(`${text}\0`))]);
    });
    file.writeUInt32LE(end, link);
    end = file.writeUInt16LE(fields.length, end);
    for (const [tag, type, count, value] of fields)
      end = file.writeUInt32LE(
        value,
        file.writeUInt32LE(count, file.writeUInt16LE(type, file.writeUInt16LE(Number(tag), end))),
      );
    [link, end] = [end, end + 4];
  }
  return file.subarray(0, end);
}
