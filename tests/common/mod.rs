//! What the end-to-end tests share.

#[cfg(all(feature = "window", target_os = "linux"))]
pub(crate) mod desktop;

use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};
use std::{env, fs};

use escapade_machines::Description;

pub(crate) const MACHINES: [&str; 3] = ["pc", "apple2", "pdp11"];

/// A fresh working directory for the program.
pub(crate) struct Scratch(tempfile::TempDir);

impl Scratch {
    pub(crate) fn new() -> Self {
        // A shell starts a background job with SIGINT ignored, and the program would inherit that.
        // A signal that has a handler is back to its default in a child.
        #[cfg(unix)]
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGHUP] {
            let always = std::sync::Arc::new(true.into());
            signal_hook::flag::register_conditional_default(signal, always).unwrap();
        }
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The program, with no display, no sound and no standard input.
    pub(crate) fn escapade(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_escapade"));
        command.args(arguments).current_dir(self.0.path());
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        for name in [
            "DISPLAY",
            "WAYLAND_DISPLAY",
            "XDG_RUNTIME_DIR",
            "SDL_VIDEODRIVER",
        ] {
            command.env_remove(name);
        }
        command.env("SDL_AUDIODRIVER", "dummy");
        command
    }

    /// Linux's `script`, which lends the program a terminal, once the Forth's banner has begun.
    #[cfg(target_os = "linux")]
    pub(crate) fn at_terminal(&self, arguments: &str) -> Child {
        use std::io::Read;

        let mut command = tool("script");
        command.args([
            "-qec",
            &format!(r#"exec "$PROGRAM" {arguments}"#),
            "/dev/null",
        ]);
        command.env("PROGRAM", env!("CARGO_BIN_EXE_escapade"));
        command.env("SHELL", "/bin/sh").current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // The hint on how to leave is shorter than this.
        let output = child.stdout.as_mut().unwrap();
        output.read_exact(&mut [0; 70]).unwrap();
        child
    }

    /// A shell's command line, in which `escapade` is the program and `$RUN` a headless run of it.
    #[cfg(unix)]
    pub(crate) fn shell(&self, line: &str) -> Command {
        let program = std::path::Path::new(env!("CARGO_BIN_EXE_escapade"));
        let path = env::var_os("PATH").unwrap_or_default();
        let folders = program.parent().map(PathBuf::from).into_iter();
        let path = env::join_paths(folders.chain(env::split_paths(&path))).unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path());
        command
            .env("PATH", path)
            .env("RUN", "escapade run pdp11 --headless");
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    #[cfg(unix)]
    pub(crate) fn sh(&self, line: &str) -> Outcome {
        self.shell(line).output().unwrap().into()
    }

    /// Starts a command line, and waits for its first byte of output.
    #[cfg(unix)]
    pub(crate) fn start(&self, line: &str) -> Process {
        let mut child = self.shell(line).stdin(Stdio::piped()).spawn().unwrap();
        std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
        child.into()
    }

    /// The names in the folder, hidden ones included, in order.
    pub(crate) fn names(&self) -> String {
        let name = |it: fs::DirEntry| it.file_name().into_string().unwrap();
        let mut names = Vec::from_iter(fs::read_dir(self.0.path()).unwrap().flatten().map(name));
        names.sort();
        names.join(" ")
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Outcome {
        self.escapade(arguments).output().unwrap().into()
    }

    pub(crate) fn test(&self, arguments: &[&str]) -> Outcome {
        self.run(&[&["test"], arguments].concat())
    }

    pub(crate) fn headless(&self, machine: &str, arguments: &[&str]) -> Outcome {
        self.run(&[&["run", machine, "--headless"], arguments].concat())
    }
}

#[derive(Debug)]
pub(crate) struct Outcome {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}

impl Outcome {
    #[track_caller]
    pub(crate) fn ends(&self, status: i32, stdout: &str) -> &Self {
        assert_eq!(
            (self.status, &*self.stdout),
            (Some(status), stdout),
            "{self:#?}"
        );
        self
    }

    #[track_caller]
    pub(crate) fn says(&self, text: &str) -> &Self {
        assert!(self.stderr.contains(text), "no {text:?} in {self:#?}");
        self
    }
}

/// Ends its process, however the test goes.
pub(crate) struct Process(Option<Child>);

impl From<Child> for Process {
    fn from(child: Child) -> Self {
        Self(Some(child))
    }
}

impl Process {
    pub(crate) fn signal(&self, name: &str) {
        signal(self.0.as_ref().unwrap(), name);
    }

    /// Sends a signal, and returns the number of the one that the process then dies of.
    #[cfg(unix)]
    #[track_caller]
    pub(crate) fn dies_of(&mut self, name: &str) -> Option<i32> {
        self.signal(name);
        std::os::unix::process::ExitStatusExt::signal(&self.ended())
    }

    #[track_caller]
    pub(crate) fn ended(&mut self) -> ExitStatus {
        let child = self.0.as_mut().unwrap();
        eventually("the program to end", || child.try_wait().unwrap())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}

#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(start.elapsed().as_secs() < 60, "gave up waiting for {what}");
        sleep(Duration::from_millis(20));
    }
}

/// Sends SIGINT.
pub(crate) fn interrupt(child: &Child) {
    signal(child, "INT");
}

fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
}

/// Another program. If it is not installed the test fails, and says what to do.
#[track_caller]
pub(crate) fn tool(name: &str) -> Command {
    let remedy = match name {
        "pdp11" => "install SIMH, or leave its tests out with `cargo test -- --skip simh`",
        "qemu-system-i386" => "`make test-outside` installs it",
        _ => "`make test` installs it",
    };
    let file = format!("{name}{}", env::consts::EXE_SUFFIX);
    let path = env::var_os("PATH").unwrap_or_default();
    let is_installed = env::split_paths(&path).any(|folder| folder.join(&file).is_file());
    assert!(is_installed, "`{name}` is not on the PATH: {remedy}");
    Command::new(name)
}

/// The text of a built-in machine's description.
pub(crate) fn description(machine: &str) -> String {
    Description::builtin(machine).unwrap().text().into()
}
