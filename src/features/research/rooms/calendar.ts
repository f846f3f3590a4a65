import type { Booking } from './schemas.ts';

/** Bookings as iCalendar text, in UTC. Cancelled ones stay, so that a calendar which has them drops them. */
export async function toCalendar(bookings: Booking[], projectId: string): Promise<string> {
  // Loaded on first use, for a quick start.
  const { default: calendar, ICalEventStatus } = await import('ical-generator');
  const { TENTATIVE, CONFIRMED, CANCELLED } = ICalEventStatus;
  const statuses = {
    pending: TENTATIVE,
    confirmed: CONFIRMED,
    completed: CONFIRMED,
    cancelled: CANCELLED,
    no_show: CANCELLED,
  };
  const events = bookings.map((booking) => ({
    id: `booking-${booking.id}@${projectId}`,
    start: booking.starts_at,
    end: booking.ends_at,
    stamp: booking.updated_at,
    sequence: Math.ceil((booking.updated_at.getTime() - booking.created_at.getTime()) / 1000),
    status: statuses[booking.status],
    summary: booking.room_name,
    location: booking.room_location,
    description: booking.purpose,
  }));
  return `${calendar({ name: 'Reading room bookings', prodId: '//Keystead//Bookings//EN', events })}\r\n`;
}
