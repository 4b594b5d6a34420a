// Gmsh's MSH format, versions 2 and 4, in text and in binary.
import { InputError } from '../../runtime/errors.js';
import { asUtf8 } from '../../runtime/text.js';
import { GmshFile, type SectionReaders } from './contents.js';
import { Cursor } from './cursor.js';
import { version2 } from './version2.js';
import { version4 } from './version4.js';

function readNames(cursor: Cursor, file: GmshFile): void {
  cursor.binary = undefined;
  for (let left = cursor.checked(cursor.int(), 3); left > 0; left--) {
    const key = `${cursor.int()} ${cursor.int()}`;
    file.names.set(key, cursor.line().replace(/^"(.*)"$/, '$1'));
  }
}

/** Reads $MeshFormat, and sets the cursor up for the numbers that follow. */
function readFormat(cursor: Cursor, file: GmshFile): SectionReaders {
  const version = cursor.double();
  const isBinary = cursor.int();
  const dataSize = cursor.int();
  const major = Math.floor(version);
  if (major !== 2 && major !== 4) throw cursor.fault(`Version ${version} is not read. Save the mesh as 4.1 or 2.2.`);
  file.version = major;
  if (isBinary) {
    if (dataSize !== 8 && (dataSize !== 4 || major === 2)) throw cursor.fault(`The data size ${dataSize} is not read.`);
    cursor.line();
    cursor.binary = { littleEndian: true, sizeBytes: dataSize };
    // The file holds the number 1, which reads as 2²⁴ if its bytes are in the other order.
    const one = cursor.int();
    if (one !== 1 && one !== 2 ** 24) {
      throw cursor.fault('The binary data are damaged, perhaps by a change of line ends.');
    }
    cursor.binary = { littleEndian: one === 1, sizeBytes: dataSize };
  }
  const isVersion40 = version < 4.05;
  return major === 2 ? version2(cursor, file) : version4(cursor, file, isVersion40);
}

export function readGmsh(bytes: Uint8Array): GmshFile {
  const cursor = new Cursor(asUtf8(bytes));
  const file = new GmshFile();
  if (!cursor.hasMore()) throw new InputError('The file is empty.');
  let readers: SectionReaders | undefined;
  let binary: Cursor['binary'];
  while (cursor.hasMore()) {
    cursor.section = '';
    cursor.binary = binary;
    const section = cursor.word();
    const name = section.toLowerCase();
    if (!readers && name !== '$meshformat' && name !== '$comments') break;
    if (!/^\$\w+$/.test(name)) throw cursor.fault('Expected the start of a section, such as $Nodes.');
    cursor.section = section;
    cursor.line();
    if (name === '$meshformat') {
      cursor.binary = undefined;
      readers = readFormat(cursor, file);
      binary = cursor.binary;
    } else if (name === '$physicalnames') {
      readNames(cursor, file);
    } else {
      readers?.[name]?.();
    }
    const isUnknown = name !== '$meshformat' && name !== '$physicalnames' && !readers?.[name];
    cursor.endSection(isUnknown);
  }
  if (!readers) throw new InputError('This is no Gmsh mesh of version 2 or 4: it does not start with $MeshFormat.');
  if (file.blocks.length === 0) {
    throw new InputError('The file has no elements. It may be cut short, or not yet meshed.');
  }
  return file;
}
