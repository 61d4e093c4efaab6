//! Small programs, sound and faulty.

use escapade_cross::{Cause, Compiled, Error, compile, compile_with_scaffold};

fn compiled(text: &str) -> Result<Compiled, Error> {
    compile("main.fth", |name| match name {
        "main.fth" => Some(text),
        "part.fth" => Some("\\ A part\n1 C, OOPS\n"),
        _ => None,
    })
}

#[test]
fn a_forward_reference_gets_its_later_value() {
    let image = compiled("IMAGE $1234 ORG  FORWARD END  END ,  LABEL END").unwrap();
    assert_eq!((image.origin, image.bytes), (0x1234, vec![0x36, 0x12]));
}

#[test]
fn conditions_nest() {
    let text = "IMAGE 0 ORG  0 [IF] 1 [IF] 1 C, [ELSE] 2 C, [THEN] [ELSE] 3 C, [THEN]
                1 [IF] 4 C, [ELSE] 5 C, [THEN]";
    assert_eq!(compiled(text).unwrap().bytes, [3, 4]);
}

#[test]
fn the_scaffold_can_make_way_for_the_image() {
    let text = "IMAGE $9000 ORG 7 C,";
    assert_eq!(compiled(text).unwrap_err().cause, Cause::ImageFull);
    let image = compile_with_scaffold("main.fth", |_| Some(text), 0x1000);
    assert_eq!(image.unwrap().bytes, [7]);
}

#[test]
fn an_error_is_placed_in_the_innermost_file() {
    let error = compiled("IMAGE 0 ORG\n\nINCLUDE part.fth").unwrap_err();
    assert_eq!(error.to_string(), "part.fth:2: OOPS is undefined");
}

#[test]
fn each_fault_has_its_cause() {
    let cases = [
        (
            "INCLUDE absent.fth",
            Cause::MissingFile("absent.fth".into()),
        ),
        ("1 EQU A  2 EQU A", Cause::Redefined("A".into())),
        ("IMAGE 0 ORG FORWARD A", Cause::NeverDefined("A".into())),
        ("1 EQU", Cause::MissingName),
        ("0 [IF]", Cause::Unclosed("[THEN]")),
        ("DROP", Cause::StackEmpty),
        (": A IF ;", Cause::Unbalanced),
        ("$4000 ALLOT", Cause::ScaffoldFull),
        ("3 2 ?FITS", Cause::PastLimit { end: 3, limit: 2 }),
        ("", Cause::NoOrigin),
        ("IMAGE 0 ORG FORWARD A  A 1+ EQU A", Cause::Unsettled),
    ];
    for (text, cause) in cases {
        assert_eq!(compiled(text).unwrap_err().cause, cause, "{text}");
    }
}
