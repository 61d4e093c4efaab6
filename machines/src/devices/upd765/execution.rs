//! The execution phase: the search for each sector, and what becomes of it.

use super::controller::{Upd765, now};
use super::disk::{self, ID_LENGTH, ID_TO_DATA, SECTOR_SIZE, Track};
use super::status;
use super::transfer::{Kind, MFM, SKIP, Stage, Transfer};
use crate::board::Board;
use crate::devices::bits::flag;
use crate::media::Medium;

impl Upd765 {
    pub(super) fn start_transfer(&mut self, kind: Kind, command: &[u8], board: &Board) {
        self.state.transfer = Some(Transfer::new(kind, command));
        self.resume_search(board);
    }

    pub(super) fn resume_search(&mut self, board: &Board) {
        if let Some(mut transfer) = self.state.transfer.take_if(|it| it.due().is_none()) {
            self.search(&mut transfer, board);
            self.state.transfer = Some(transfer);
        }
    }

    pub(super) fn continue_transfer(&mut self, now: u64, board: &mut Board) {
        let is_due = |it: &mut Transfer| it.due().is_some_and(|due| due <= now);
        let Some(mut transfer) = self.state.transfer.take_if(is_due) else {
            return;
        };
        let Stage::Bytes {
            drive,
            track,
            offset,
        } = transfer.stage
        else {
            self.state.results = transfer.results().collect();
            self.state.transfer_ended = true;
            return;
        };
        if transfer.wants_service {
            transfer.end_at(transfer.field_end, status::OVERRUN);
        } else if transfer.position < transfer.bytes.len() && !transfer.terminal_count {
            (transfer.wants_service, transfer.due) = (true, now + 1);
        } else if now < transfer.field_end {
            transfer.due = transfer.field_end;
        } else if transfer.kind == Kind::Format {
            self.format_sector(&mut transfer, drive, track, board);
        } else {
            self.finish_sector(&mut transfer, drive, offset, board);
        }
        self.state.transfer = Some(transfer);
    }

    /// Plans the next sector, or the command's failure once the index has passed twice.
    fn search(&self, transfer: &mut Transfer, board: &Board) {
        transfer.stage = Stage::Stalled;
        let Some(drive) = self.selected() else { return };
        let medium = board.medium(self.drives[drive]);
        let Some((medium, Ok(shape))) = medium.map(|it| (it, disk::shape(it))) else {
            return;
        };
        let track = Track::new(shape, self.state.cylinders[drive], transfer.head);
        let (now, gives_up) = (now(board), disk::second_index(now(board)));
        match transfer.kind {
            Kind::Write { .. } | Kind::Format if medium.write_protected => {
                transfer.end_at(now + 2, status::NOT_WRITABLE);
            }
            Kind::Format => transfer.await_next_id(drive, track, now),
            _ if track.sectors == 0 || transfer.modifiers & MFM == 0 => {
                transfer.end_at(gives_up, status::MISSING_MARK);
            }
            Kind::ReadId => {
                transfer.id = track.id(track.next_sector(now));
                transfer.end_at(disk::arrival(transfer.id[2], now) + ID_LENGTH, 0);
            }
            _ => self.await_sector(transfer, drive, track, medium, now),
        }
    }

    fn await_sector(
        &self,
        transfer: &mut Transfer,
        drive: usize,
        track: Track,
        medium: &Medium,
        now: u64,
    ) {
        let (id, from) = match transfer.kind {
            Kind::ReadTrack if transfer.sectors_done == 0 => (track.id(1), disk::next_index(now)),
            Kind::ReadTrack => (track.id(track.next_sector(now)), now),
            _ => (transfer.id, now),
        };
        let Some(offset) = track.find(id) else {
            transfer.st2 |= flag(id[0] != track.cylinder, status::WRONG_CYLINDER);
            return transfer.end_at(disk::second_index(now), status::NO_DATA);
        };
        transfer.st1 |= flag(id != transfer.id, status::NO_DATA);
        let start = disk::arrival(id[2], from) + ID_TO_DATA;
        let bytes = match transfer.kind {
            Kind::Write { .. } if offset >= medium.bytes.len() => {
                return transfer.end_at(start, status::NOT_WRITABLE);
            }
            Kind::Write { .. } => vec![0; SECTOR_SIZE],
            _ => disk::read_sector(medium, offset),
        };
        transfer.pass(
            Stage::Bytes {
                drive,
                track,
                offset,
            },
            start,
            bytes,
        );
        if transfer.modifiers & SKIP != 0 && self.has_other_mark(transfer, drive, offset) {
            transfer.bytes.clear();
        }
    }

    fn has_other_mark(&self, transfer: &Transfer, drive: usize, offset: usize) -> bool {
        let is_deleted = self.state.deleted.contains(&(drive, offset));
        match transfer.kind {
            Kind::Read { deleted } => deleted != is_deleted,
            Kind::Scan { .. } => is_deleted,
            _ => false,
        }
    }

    /// Says whether the image has room for the sector. Its size tells its shape, so it may not grow.
    fn store(
        &mut self,
        place: (usize, usize),
        bytes: &[u8],
        deleted: bool,
        board: &mut Board,
    ) -> bool {
        self.state.deleted.retain(|it| *it != place);
        self.state.deleted.extend(deleted.then_some(place));
        let (drive, offset) = (self.drives[place.0], place.1);
        let has_room = board
            .medium(drive)
            .is_some_and(|it| offset < it.bytes.len());
        if has_room {
            board.store(drive, offset, bytes);
        }
        has_room
    }

    fn finish_sector(
        &mut self,
        transfer: &mut Transfer,
        drive: usize,
        offset: usize,
        board: &mut Board,
    ) {
        let was_skipped = transfer.bytes.is_empty();
        let other_mark = self.has_other_mark(transfer, drive, offset);
        transfer.st2 |= flag(other_mark, status::CONTROL_MARK);
        transfer.sectors_done = transfer.sectors_done.wrapping_add(1);
        let (mut stops, mut step, mut at_end) =
            (other_mark && !was_skipped, 1, status::END_OF_CYLINDER);
        match (transfer.kind, board.medium(self.drives[drive])) {
            (Kind::Write { deleted }, _) => {
                self.store((drive, offset), &transfer.bytes, deleted, board);
            }
            (Kind::Scan { low, high }, Some(medium)) => {
                let verdict = match was_skipped {
                    true => status::SCAN_NOT_MET,
                    false => transfer.scan(&disk::read_sector(medium, offset), low, high),
                };
                transfer.st2 = transfer.st2 & !status::SCAN_NOT_MET | verdict;
                stops |= verdict != status::SCAN_NOT_MET;
                (step, at_end) = (transfer.argument.clamp(1, 2), 0);
            }
            _ => {}
        }
        let has_more = !stops && transfer.advance(step);
        let has_more = match transfer.kind {
            Kind::ReadTrack => transfer.sectors_done != transfer.last,
            _ => has_more,
        };
        if stops || transfer.terminal_count {
            transfer.end_at(transfer.due + 1, 0);
        } else if has_more {
            self.search(transfer, board);
        } else {
            transfer.end_at(transfer.due + 1, at_end);
        }
    }

    /// Fills the sector whose ID the processor has just given.
    fn format_sector(
        &mut self,
        transfer: &mut Transfer,
        drive: usize,
        track: Track,
        board: &mut Board,
    ) {
        transfer.id[..3].copy_from_slice(&transfer.bytes[..3]);
        let fits = transfer.bytes[3] == transfer.id[3] && transfer.modifiers & MFM != 0;
        if let Some(offset) = track.find(transfer.id).filter(|_| fits) {
            let filling = [transfer.argument; SECTOR_SIZE];
            let is_stored = self.store((drive, offset), &filling, false, board);
            transfer.st1 |= flag(!is_stored, status::NOT_WRITABLE);
        }
        transfer.id[2] = transfer.id[2].wrapping_add(1);
        transfer.sectors_done += 1;
        if transfer.terminal_count || transfer.sectors_done == transfer.last {
            transfer.end_at(disk::next_index(transfer.due), 0);
        } else {
            self.search(transfer, board);
        }
    }
}
