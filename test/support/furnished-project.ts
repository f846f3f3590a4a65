import { newEmail } from './actors.ts';
import { ok } from './client.ts';
import { photo, uploadPicture } from './photos.ts';

/** A project with one of everything, and the ids that its routes' paths and bodies take, by field or by segment. */
export async function furnishProject(keystead, webhookUrl) {
  const { operator } = keystead;
  const project = await keystead.project();
  const [user, other] = [await project.researcher({ role: 'admin' }), await project.researcher()];
  const member = await project.console(user);
  const made = async (caller, path, body) => (await ok(caller.post(path, body))).data;
  const research = (path, body) => made(member, `/api/research/${path}`, body);

  const team = await user.team();
  await team.add(other, 'member');
  await project.table(
    'things',
    { name: 'text', amount: 'numeric(8,2)', at: 'timestamptz', extra: 'jsonb', list: 'integer[]' },
    { team_scoped: true },
  );
  const teamKey = await team.key();
  await ok(teamKey.post('/api/v1/things', {}));
  await made(operator, `${project.admin}/storage/buckets`, { name: 'things' });
  const webhook = await made(operator, `${project.admin}/webhooks`, {
    url: webhookUrl,
    events: ['key.rotated'],
  });
  const app = await made(operator, `${project.admin}/apps`, {
    name: 'a',
    redirect_uris: [webhookUrl],
    scopes: ['vaults:read'],
  });
  const vault = await user.vault();
  const [item, related] = [await vault.item(), await vault.item()];
  const tag = await vault.add('tags', { name: 'a tag' });
  const room = await made(operator, `${project.admin}/rooms`, {
    name: 'Room',
    days_open: 'Mon,Tue,Wed,Thu,Fri,Sat,Sun',
  });
  const day = new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 10);
  const [collection, bibliography] = [
    await research('collections', { name: 'a' }),
    await research('bibliographies', { name: 'a' }),
  ];
  const space = await made(member, '/api/picture/spaces', { spaceName: 'a', spaceType: 1 });

  const bySegment = {
    keys: (await user.key()).id,
    'api-keys': (await team.key()).id,
    scopes: (await made(operator, `${project.admin}/scopes`, { name: 'orders:read' })).name,
    rooms: room.id,
    bookings: (
      await research('bookings', {
        reading_room_id: room.id,
        booking_date: day,
        start_time: '10:00',
        end_time: '11:00',
      })
    ).id,
    projects: (await research('projects', { title: 'a' })).id,
    collections: collection.id,
    items: (await research(`collections/${collection.id}/items`, { object_id: item.id })).id,
    bibliographies: bibliography.id,
    entries: (await research(`bibliographies/${bibliography.id}/entries`, { title: 'a' })).id,
    searches: (await research('searches', { name: 'a', search_query: 'title' })).id,
    annotations: (await research('annotations', { content: 'a' })).id,
    '{table}': 1,
  };
  const byName = {
    projectId: project.id,
    project: project.id,
    scope: 'db:read',
    scopes: ['vaults:read'],
    userId: other.id,
    teamId: team.id,
    table: 'things',
    column: 'name',
    type: 'text',
    bucket: 'things',
    where: { name: { $neq: 'a' }, amount: 1, at: day, extra: {}, list: [1] },
    data: { name: 'a', amount: 1, at: day, extra: {}, list: [1], team_id: team.id },
    webhookId: webhook.id,
    appId: app.id,
    client_id: app.id,
    redirect_uri: webhookUrl,
    redirect_uris: [webhookUrl],
    deliveryId: (await made(operator, `${project.admin}/webhooks/${webhook.id}/ping`)).id,
    vaultId: vault.id,
    itemId: item.id,
    item_id: item.id,
    object_id: related.id,
    publication_id: related.id,
    related_publication_id: item.id,
    tagId: tag.id,
    tag_ids: [tag.id],
    relationId: (
      await vault.add('relations', { publication_id: item.id, related_publication_id: related.id })
    ).id,
    shareId: (await vault.add('shares', { email: newEmail() })).id,
    pictureId: (await uploadPicture(member, await photo())).id,
    spaceId: space.id,
    reading_room_id: room.id,
    booking_date: day,
    date: day,
    start_time: '12:00',
    end_time: '13:00',
    email: other.email,
    password: 'a long password',
    url: webhookUrl,
    jwks_url: webhookUrl,
    urlList: [webhookUrl],
    smtp: null,
    doi: '10.1000/182',
    content: '@misc{a, title = {A}}',
  };
  const projectKey = await project.key({
    scopes: ['auth:signin', 'db:read', 'db:write', 'storage:read', 'storage:write', 'keys:verify'],
  });
  return { member, teamKey, projectKey, byName, bySegment };
}
