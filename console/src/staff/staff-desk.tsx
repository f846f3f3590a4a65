import type { ReactNode } from 'react';
import type { Body, Researcher, Room } from '../api.ts';
import { Action } from '../kit/action.tsx';
import { openForm } from '../kit/dialogs.tsx';
import { DataTable } from '../kit/lists.tsx';
import { Section } from '../kit/page.tsx';
import { Records } from '../kit/records.tsx';
import { Status } from '../kit/values.tsx';
import { AllBookings } from './bookings.tsx';
import type { Desk } from './desk.ts';

function Researchers({ desk }: { desk: Desk }): ReactNode {
  function actions({ user_id, first_name, last_name, status }: Researcher): ReactNode {
    const [label, verdict] =
      status === 'approved' ? (['Suspend', 'suspended'] as const) : (['Reject', 'rejected'] as const);
    const refuse = (): void =>
      openForm<{ reason?: string }>(`${label} ${first_name} ${last_name}`, {
        action: label,
        fields: [{ name: 'reason' }],
        submit: ({ reason }) => desk.decide(user_id, { status: verdict, reason }),
      });
    return (
      <>
        {status !== 'approved' && (
          <Action run={() => desk.decide(user_id, { status: 'approved' })}>Approve</Action>
        )}
        {/approved|pending/.test(status) && <Action run={refuse}>{label}</Action>}
      </>
    );
  }
  return (
    <Section title="Researchers" description="An approval lasts a year.">
      <DataTable<Researcher>
        label="Researchers"
        id={['researchers', desk.id]}
        load={({ page }) => desk.researchers(page)}
        empty="Nobody has registered yet."
        columns={[
          ['Name', ({ first_name, last_name }) => `${first_name} ${last_name}`],
          ['Email', (researcher) => researcher.email],
          ['Institution', (researcher) => researcher.institution],
          ['Status', (researcher) => <Status value={researcher.status} />],
        ]}
        actions={actions}
      />
    </Section>
  );
}

function Rooms({ desk }: { desk: Desk }): ReactNode {
  const zones = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((zone) => ({
    value: zone,
    label: zone,
  }));
  return (
    <Records<Room, Body<'createRoom'>>
      title="Reading rooms"
      noun="room"
      id={['rooms', desk.id]}
      load={({ page }) => desk.rooms(page)}
      columns={[
        ['Name', (room) => room.name],
        ['Seats', (room) => room.capacity],
        [
          'Hours',
          (room) =>
            `${room.days_open}, ${room.opening_time.slice(0, 5)}–${room.closing_time.slice(0, 5)} ${room.time_zone}`,
        ],
        ['Status', (room) => <Status value={room.is_active ? 'open' : 'closed'} />],
      ]}
      defaults={{
        capacity: 10,
        opening_time: '09:00',
        closing_time: '17:00',
        days_open: 'Mon,Tue,Wed,Thu,Fri',
        time_zone: Intl.DateTimeFormat().resolvedOptions().timeZone,
        is_active: true,
        advance_booking_days: 14,
        max_booking_hours: 4,
        cancellation_hours: 24,
      }}
      fields={[
        { name: 'name', isRequired: true },
        { name: 'capacity', label: 'Seats', type: 'number', isRequired: true },
        { name: 'opening_time', type: 'time', isRequired: true },
        { name: 'closing_time', type: 'time', isRequired: true },
        { name: 'days_open', isRequired: true },
        { name: 'time_zone', choices: zones },
        { name: 'is_active', label: 'Open for bookings', type: 'switch' },
        { name: 'location', isRare: true },
        {
          name: 'advance_booking_days',
          label: 'Days ahead that can be booked',
          type: 'number',
          isRequired: true,
          isRare: true,
        },
        {
          name: 'max_booking_hours',
          label: 'Longest booking, in hours',
          type: 'number',
          isRequired: true,
          isRare: true,
        },
        {
          name: 'cancellation_hours',
          label: 'Notice to cancel, in hours',
          type: 'number',
          isRequired: true,
          isRare: true,
        },
      ]}
      warning={({ name }) => `"${name}" will be deleted.`}
      create={desk.createRoom}
      update={({ id }, changes) => desk.updateRoom(id, changes)}
      remove={({ id }) => desk.deleteRoom(id)}
    />
  );
}

export function StaffDesk({ desk }: { desk: Desk }): ReactNode {
  return (
    <>
      <Researchers desk={desk} />
      <Rooms desk={desk} />
      <AllBookings desk={desk} />
    </>
  );
}
