import { expect, test } from 'vitest';
import { generateApiTypes } from '../../scripts/api-types.ts';
import { keysteadForTest } from '../../test/support/keystead.ts';

test('the generated types match the routes; if not, run `npm run generate`', async () => {
  const { stranger } = await keysteadForTest();
  const source = await generateApiTypes((await stranger.get('/openapi.json')).body);
  await expect(source).toMatchFileSnapshot('generated.ts');
});
