//! The host's window: it shows pictures, and yields events.

use std::time::Duration;
use std::{env, fmt, iter, panic};

use escapade_view::picture::{Area, Picture};
use sdl2::event::Event;
use sdl2::pixels::PixelFormatEnum;
use sdl2::rect::Rect;
use sdl2::surface::Surface;
use sdl2::video::{FullscreenType, Window};
use sdl2::{EventPump, VideoSubsystem};

use crate::failure::Failure;

/// The drivers that show nothing, which SDL falls back on when it finds no display.
const HEADLESS_DRIVERS: [&str; 3] = ["offscreen", "dummy", "evdev"];
/// Taken for the desktop's size if that is not known.
const USUAL_ROOM: (u32, u32) = (1366, 768);

/// A window's size, given the desktop's.
pub(super) type Sizing = fn(u32, u32) -> (u32, u32);

pub(crate) struct Display {
    video: VideoSubsystem,
    window: Window,
    events: EventPump,
}

impl Display {
    /// A failure ends in `advice` on what to do without a window.
    pub(super) fn open(subject: &str, sizing: Sizing, advice: &str) -> Result<Self, Failure> {
        Self::try_open(subject, sizing)
            .map_err(|cause| Failure::new(format!("cannot open a window: {cause}; {advice}")))
    }

    fn try_open(subject: &str, sizing: Sizing) -> Result<Self, Box<dyn std::error::Error>> {
        sdl2::hint::set("SDL_VIDEO_ALLOW_SCREENSAVER", "1");
        sdl2::hint::set("SDL_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR", "0");
        sdl2::hint::set("SDL_WINDOWS_DPI_SCALING", "1");
        let sdl = sdl2::init()?;
        let video = sdl.video()?;
        let driver = video.current_video_driver();
        let asked = env::var("SDL_VIDEODRIVER").unwrap_or_default();
        if HEADLESS_DRIVERS.contains(&driver) && !asked.to_lowercase().contains(driver) {
            return Err("there is no display".into());
        }
        if driver == "x11" {
            // X takes a part of a picture as it is; through OpenGL each change costs a whole one.
            sdl2::hint::set("SDL_FRAMEBUFFER_ACCELERATION", "0");
        }
        let room = video.display_usable_bounds(0);
        let room = room.map_or(USUAL_ROOM, |it| it.size());
        let (width, height) = sizing(room.0, room.1);
        let title = format!("Escapade - {} - F1 for help", subject.replace('\0', ""));
        let mut window = (video.window(&title, width, height))
            .position_centered()
            .resizable()
            .allow_highdpi()
            .build()?;
        window.set_minimum_size(320, 240)?;
        video.text_input().start();
        let events = sdl.event_pump()?;
        Ok(Self {
            video,
            window,
            events,
        })
    }

    pub(super) fn sdl(&self) -> sdl2::Sdl {
        self.video.sdl()
    }

    /// In the display's own pixels, which on HiDPI are finer than the window's units.
    pub(super) fn size(&self) -> Result<(usize, usize), Failure> {
        let surface = self.window.surface(&self.events).map_err(undrawable)?;
        Ok((surface.width() as usize, surface.height() as usize))
    }

    /// The pixel at a point in the window's units.
    pub(super) fn pixel_at(&self, (x, y): (i32, i32)) -> Option<(usize, usize)> {
        let (pixels, units) = (self.size().ok()?.0, self.window.size().0.max(1) as usize);
        let scale = |it| Some(usize::try_from(it).ok()? * pixels / units);
        scale(x).zip(scale(y))
    }

    /// Shows an area of a picture of the display's size, pixel for pixel.
    pub(super) fn show(&mut self, picture: &Picture, area: Area) -> Result<(), Failure> {
        if area.width == 0 || area.height == 0 {
            return Ok(());
        }
        let mut bytes = picture.bytes_in(area);
        let (width, height) = (area.width as u32, area.height as u32);
        let rows = Surface::from_data(&mut bytes, width, height, 3 * width, PixelFormatEnum::RGB24);
        let place = Rect::new(area.x as i32, area.y as i32, width, height);
        let mut surface = self.window.surface(&self.events).map_err(undrawable)?;
        rows.and_then(|rows| rows.blit(None, &mut surface, place))
            .map_err(undrawable)?;
        surface.update_window_rects(&[place]).map_err(undrawable)
    }

    /// Sleeps until something happens, or for `timeout` at most.
    pub(super) fn wait(&mut self, timeout: Duration) -> Vec<Event> {
        let milliseconds = timeout.as_micros().div_ceil(1000) as u32;
        let first = if_utf8(|| self.events.wait_event_timeout(milliseconds)).flatten();
        let others = iter::from_fn(|| if_utf8(|| self.events.poll_event()).flatten());
        first.into_iter().chain(others).collect()
    }

    /// `None` if the text is not UTF-8.
    pub(super) fn clipboard(&self) -> Option<String> {
        if_utf8(|| self.video.clipboard().clipboard_text().unwrap_or_default())
    }

    pub(super) fn set_clipboard(&self, text: &str) -> Result<(), String> {
        let text = text.replace('\0', " ");
        self.video.clipboard().set_clipboard_text(&text)
    }

    pub(super) fn toggle_full_screen(&mut self) -> Result<(), String> {
        let window = &mut self.window;
        window.set_fullscreen(match window.fullscreen_state() {
            FullscreenType::Off => FullscreenType::Desktop,
            _ => FullscreenType::Off,
        })
    }
}

/// The sdl2 crate panics at text that is not UTF-8, and has no safe way to give its bytes.
fn if_utf8<T>(read: impl FnOnce() -> T) -> Option<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(panic::AssertUnwindSafe(read));
    panic::set_hook(hook);
    result.ok()
}

fn undrawable(cause: impl fmt::Display) -> Failure {
    Failure::new(format!("cannot draw in the window: {cause}"))
}
