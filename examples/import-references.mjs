#!/usr/bin/env node
// Imports a BibTeX file into the vault "Reading list", and lists what the vault then holds. It needs a key with
// vaults:read, vaults:write and, to create the vault, vaults:admin.
//
//   KEYSTEAD_URL=http://127.0.0.1:3000 KEYSTEAD_KEY=rhk_… node import-references.mjs <file.bib>
import { readFile } from 'node:fs/promises';
import { createClient, paginate } from 'keystead/client';

const { KEYSTEAD_URL: url = 'http://127.0.0.1:3000', KEYSTEAD_KEY: auth } = process.env;
const keystead = createClient({ url, auth });

const name = 'Reading list';
const known = (await keystead.listVaults()).data.find((vault) => vault.name === name);
const vaultId = known?.id ?? (await keystead.createVault({ body: { name } })).data.id;

const { data } = await keystead.importBibtex({ vaultId, body: await readFile(process.argv[2]) });
for (const { line, error } of data.errors) console.error(`Line ${line}: ${error}`);

for await (const item of paginate(({ page }) => keystead.listItems({ vaultId, query: { page } }))) {
  console.log(`${item.year ?? '----'}  ${item.title}`);
}
