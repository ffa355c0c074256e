// `node duckdb-dictionary.js FILE FOLDER` numbers the terms of an N-Triples file and turns its links into pairs of
// numbers, in memory. It splits lines at spaces, checks nothing, and computes no closure. It may spill to FOLDER.
import { DuckDBInstance } from '@duckdb/node-api';

const [file, folder] = process.argv.slice(2);
const instance = await DuckDBInstance.create(':memory:', { temp_directory: folder, preserve_insertion_order: 'false' });
const connection = await instance.connect();
await connection.run(
  `CREATE TABLE links AS SELECT subject, object
   FROM read_csv($file, delim = ' ', header = false, quote = '', auto_detect = false,
     columns = { subject: 'VARCHAR', predicate: 'VARCHAR', object: 'VARCHAR', dot: 'VARCHAR' })
   WHERE predicate = '<http://www.w3.org/2002/07/owl#sameAs>'`,
  { file },
);
await connection.run(`
  CREATE TABLE terms AS SELECT term, (row_number() OVER ())::UINTEGER AS id
    FROM (SELECT subject AS term FROM links UNION SELECT object FROM links);
  CREATE TABLE edges AS SELECT subjects.id AS subject, objects.id AS object
    FROM links JOIN terms subjects ON subjects.term = links.subject JOIN terms objects ON objects.term = links.object`);
const result = await connection.runAndReadAll(
  'SELECT (SELECT count(*) FROM edges)::DOUBLE AS statements, (SELECT count(*) FROM terms)::DOUBLE AS terms',
);
console.log(JSON.stringify(result.getRowObjects()[0]));
