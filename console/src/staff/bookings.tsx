import type { ReactNode } from 'react';
import type { Booking } from '../api.ts';
import { Action } from '../kit/action.tsx';
import { type Column, DataTable } from '../kit/lists.tsx';
import { Section } from '../kit/page.tsx';
import { Status, When } from '../kit/values.tsx';
import type { Desk, Step } from './desk.ts';

function stageOf({ status, checked_in_at }: Booking): string {
  return status === 'confirmed' && checked_in_at ? 'checked_in' : status;
}

export const bookingColumns: Column<Booking>[] = [
  ['Room', (booking) => booking.room_name],
  // Without an offset, the date is read in the reader's zone, and so shows as it is written.
  ['Date', (booking) => <When time={`${booking.booking_date}T12:00`} />],
  [
    'Time',
    ({ start_time, end_time, time_zone }) => `${start_time.slice(0, 5)}–${end_time.slice(0, 5)} ${time_zone}`,
  ],
  ['Purpose', (booking) => booking.purpose],
  ['Status', (booking) => <Status value={stageOf(booking)} />],
];

const steps: [Step, label: string, from: string[]][] = [
  ['confirm', 'Confirm', ['pending']],
  ['checkIn', 'Check in', ['confirmed']],
  ['checkOut', 'Check out', ['checked_in']],
  ['noShow', 'No show', ['confirmed']],
  ['cancel', 'Cancel booking', ['pending', 'confirmed']],
];

export function AllBookings({ desk }: { desk: Desk }): ReactNode {
  const actions = (booking: Booking): ReactNode =>
    steps
      .filter(([, , from]) => from.includes(stageOf(booking)))
      .map(([step, label]) => (
        <Action
          key={step}
          ask={step === 'cancel' ? `${booking.researcher_name} will lose the seat.` : undefined}
          run={() => desk.take(step, booking.id)}
        >
          {label}
        </Action>
      ));
  return (
    <Section title="Bookings">
      <DataTable<Booking>
        label="Bookings"
        id={['all bookings', desk.id]}
        load={({ page }) => desk.bookings(page)}
        empty="No bookings yet."
        columns={[['Researcher', (booking) => booking.researcher_name], ...bookingColumns]}
        actions={actions}
      />
    </Section>
  );
}
