import Type, { type Static } from 'typebox';
import { Email, Nullable, OneOf, PathId, Time, Uuid } from '../../platform/http/schemas.ts';

export const TeamRole = OneOf(['owner', 'admin', 'member']);
export type TeamRole = Static<typeof TeamRole>;

export const TeamPath = Type.Object({ teamId: PathId('team_not_found') });

export const Team = Type.Object(
  {
    id: Uuid(),
    name: Type.String(),
    created_at: Time,
    role: TeamRole,
    permissions: Type.Array(Type.String(), { description: 'What your role allows' }),
  },
  { title: 'Team' },
);
export type Team = Static<typeof Team>;

export const TeamMember = Type.Object(
  {
    id: Uuid({ description: 'The same as user_id' }),
    user_id: Uuid(),
    team_id: Uuid(),
    email: Nullable(Type.String()),
    name: Nullable(Type.String()),
    role: TeamRole,
    created_at: Time,
  },
  { title: 'TeamMember' },
);
export type TeamMember = Static<typeof TeamMember>;

export const NewMember = Type.Object({ email: Email, role: Type.Optional(TeamRole) });
export type NewMember = Static<typeof NewMember>;
