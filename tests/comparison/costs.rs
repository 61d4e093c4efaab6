//! Measures the schemes, by timing parts of one small program written in each.

use super::results;

pub(crate) struct Scheme {
    pub(crate) name: &'static str,
    pub(crate) prelude: &'static str,
    /// Runs WORK, and FAILED if that raises an error.
    pub(crate) job: &'static str,
    pub(crate) raise: &'static str,
    /// Nests itself, and counts the handlers in force in N, until something stops it.
    nest: &'static str,
}

const PLAIN: Scheme = Scheme {
    name: "None",
    prelude: "",
    job: "WORK",
    raise: "FAILED",
    nest: "",
};

pub(crate) const SCHEMES: [Scheme; 10] = [
    Scheme {
        name: "SETJMP, stacked",
        prelude: "",
        job: "SETJMP IF FAILED ELSE WORK THEN UNSETJMP",
        raise: "1 LNGJMP",
        nest: "SETJMP DROP 1 N +! RECURSE",
    },
    Scheme {
        name: "SETJMP, one level",
        prelude: "REQUIRE one-level",
        job: "SETJMP IF FAILED ELSE WORK THEN",
        raise: "1 LNGJMP",
        nest: "SETJMP DROP [ ALSO INTERNALS ] HP0 HP @ - /FRAME / 1- [ PREVIOUS ] N ! RECURSE",
    },
    Scheme {
        name: "ALERT",
        prelude: "",
        job: "ALERT WORK EXCEPT FAILED RESUME",
        raise: "ESCAPE",
        nest: "ALERT 1 N +! RECURSE EXCEPT RESUME",
    },
    Scheme {
        name: "CATCH",
        prelude: "",
        job: "['] WORK CATCH IF FAILED THEN",
        raise: "1 THROW",
        nest: "1 N +! SELF @ CATCH THROW",
    },
    Scheme {
        name: "TRY CATCH(",
        prelude: "",
        job: "TRY CATCH( WORK )CATCH IF FAILED THEN",
        raise: "1 THROW",
        nest: "TRY CATCH( 1 N +! RECURSE )CATCH THROW",
    },
    Scheme {
        name: "Typed CATCH",
        prelude: "REQUIRE strong\nIMPORT ( -- ) START STOP FAILED DEEPER\n( -- )PROCREATES ACTION",
        job: "DT ACTION >TOKEN WORK CATCH IF FAILED THEN",
        raise: "+1 THROW",
        nest: "DT ACTION >TOKEN DEEPER CATCH THROW",
    },
    Scheme {
        name: "ON-ERR",
        prelude: "",
        job: "ON-ERR FAILED WORK -ON-ERR",
        raise: "RECONFIG",
        nest: "9 0 DO ON-ERR DECIMAL LOOP ESP 10 + ESP @ - 2/ N !",
    },
    Scheme {
        name: "Recovery marker",
        prelude: "REQUIRE recovery-marker",
        job: "WORK RECOVER FAILED",
        raise: "ABORT",
        nest: "1 N +! RECURSE RECOVER",
    },
    Scheme {
        name: "Named handlers",
        prelude: "REQUIRE named-handlers\nHANDLER: FAILURE FAILED ;",
        job: "ENABLE FAILURE WORK",
        raise: "FAILURE",
        nest: "ENABLE FAILURE 1 N +! RECURSE",
    },
    Scheme {
        name: "In-line handler",
        prelude: "REQUIRE inline-handler",
        job: "ON-ABORT FAILED EXIT THEN-RETRY WORK",
        raise: "1 ABORT\" x\"",
        nest: "ON-ABORT THEN-RETRY 1 N +! RECURSE",
    },
];

/// A time on each machine.
#[derive(Clone, Copy)]
pub(crate) struct Times {
    pub(crate) cycles: [i64; 3],
    pub(crate) microseconds: [f64; 3],
}

impl Times {
    pub(crate) fn less(self, other: Self) -> Self {
        Self {
            cycles: [0, 1, 2].map(|it| self.cycles[it] - other.cycles[it]),
            microseconds: [0, 1, 2].map(|it| self.microseconds[it] - other.microseconds[it]),
        }
    }
}

/// START and STOP say on the link what the interpreter says around a word, so only the time between
/// them counts. MAIN is run by a word that is immediate, which the interpreter does not time.
const STOPWATCH: &str = "ALSO INTERNALS : START 'R' TELL ; : STOP 'D' TELL ; PREVIOUS
    VARIABLE N VARIABLE SELF : DEEPER 1 N +! SELF @ EXECUTE ;";

/// Leaves a word's token and the interpreter plain, with no word that the interpreter times.
fn token(word: &str, source: &str) -> String {
    match source.contains("REQUIRE strong") {
        true => format!("DT ACTION >TOKEN {word} PLAIN"),
        false => format!(": TOKEN ['] {word} ; IMMEDIATE TOKEN"),
    }
}

/// The time from START to STOP, with the clock interrupts off. It includes a constant overhead.
pub(crate) fn time(definitions: &str) -> Times {
    let source = format!(
        "{STOPWATCH} {definitions} {} : GO EXECUTE ; IMMEDIATE GO",
        token("MAIN", definitions)
    );
    let quiet_pc = ["--on", "pc", "-e", "CODE QUIET CLI, NXT C; QUIET"];
    let quiet_pdp11 = ["--on", "pdp11", "-e", "0 $FF66 !"];
    let machines = results(&[&quiet_pc[..], &quiet_pdp11, &["-e", &source]].concat());
    for machine in &machines {
        assert_eq!(machine["status"], 0, "{machine:#}");
    }
    Times {
        cycles: machines.each_ref().map(|it| it["cycles"].as_i64().unwrap()),
        microseconds: machines.map(|it| it["emulated_seconds"].as_f64().unwrap() * 1e6),
    }
}

/// The number that a program prints on each machine.
pub(crate) fn number(source: &str) -> [i64; 3] {
    let read = |it: serde_json::Value| it["output"].as_str()?.trim().parse().ok();
    results(&["-e", source]).map(|it| read(it.clone()).unwrap_or_else(|| panic!("{it:#}")))
}

impl Scheme {
    fn program(&self, failed: &str, work: &str) -> String {
        let Self { prelude, job, .. } = self;
        format!(": FAILED {failed} ; {prelude} : WORK {work} ; : JOB {job} ;")
    }

    fn times(&self) -> [Times; 3] {
        let raise = format!("START {}", self.raise);
        [
            time(&(self.program("", "STOP") + " : MAIN START JOB ;")),
            time(&(self.program("", "START") + " : MAIN JOB STOP ;")),
            time(&(self.program("STOP", &raise) + " : MAIN JOB ;")),
        ]
    }

    fn bytes(&self) -> [i64; 3] {
        let job = match self.prelude.contains("REQUIRE strong") {
            true => token("JOB", self.prelude) + " HERE SWAP",
            false => "HERE ' JOB".to_owned(),
        };
        number(&format!("{STOPWATCH} {} {job} - .", self.program("", "")))
    }
}

pub(crate) struct Costs {
    pub(crate) scheme: &'static Scheme,
    /// To set a handler, to leave normally and to jump.
    pub(crate) times: [Times; 3],
    pub(crate) bytes: [i64; 3],
    pub(crate) library_bytes: [i64; 3],
    pub(crate) nesting: [i64; 3],
}

/// Each figure is what the scheme adds to the same program with no scheme.
pub(crate) fn measure() -> Vec<Costs> {
    let (plain_times, plain_bytes) = (PLAIN.times(), PLAIN.bytes());
    let costs = |scheme: &'static Scheme| {
        let Scheme { prelude, nest, .. } = scheme;
        let (times, bytes) = (scheme.times(), scheme.bytes());
        let nest_token = token("NEST", prelude);
        let library = prelude.lines().next().unwrap_or_default();
        Costs {
            scheme,
            times: [0, 1, 2].map(|it| times[it].less(plain_times[it])),
            bytes: [0, 1, 2].map(|it| bytes[it] - plain_bytes[it]),
            library_bytes: number(&format!(
                ": GO HERE S\" {library}\" EVALUATE HERE SWAP - . ; GO"
            )),
            nesting: number(&format!(
                "{STOPWATCH} : FAILED ; {prelude} : NEST {nest} ; {nest_token} SELF !
                : SHOW N ? ; : T ON-ERR SHOW SELF @ EXECUTE -1 THROW ; T"
            )),
        }
    };
    SCHEMES.iter().map(costs).collect()
}
