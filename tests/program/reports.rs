//! A suite's report is never stale, and its line ends do not matter.

use crate::common::Scratch;

#[test]
fn a_suite_that_cannot_load_says_so_in_its_report() {
    let scratch = Scratch::new();
    scratch.write("good.ron", "Scenario(version: 1, steps: [Stack([])])");
    scratch.write("bad.ron", "Scenario(version: 1, steps: [Frob])");
    for (argument, cause) in [
        ("bad.ron", "bad.ron:1:"),
        ("absent", "cannot read absent"),
        ("--filter=zebra", "no scenario has \"zebra\""),
    ] {
        assert_eq!(
            scratch.test(&["good.ron", "--junit", "r.xml"]).status,
            Some(0)
        );
        scratch
            .test(&["good.ron", argument, "--junit", "r.xml"])
            .ends(2, "")
            .says(cause);
        let text = scratch.read("r.xml");
        let report = roxmltree::Document::parse(&text).unwrap();
        assert_eq!(report.root_element().attribute("errors"), Some("1"));
        let error = report.descendants().find(|it| it.has_tag_name("error"));
        assert!(error.unwrap().text().unwrap().contains(cause), "{text}");
    }
}

#[test]
fn crlf_in_a_string_reads_as_lf_and_survives_blessing() {
    let scratch = Scratch::new();
    let scenario = |last: &str| {
        format!(
            "// LF\nScenario(version: 1,\r\ninputs: [Text(\"1 . CR\r\n2 .\")], steps: [\r\n\
             OutputHas(\"1 \r\n2\"), OutputHas(r\"1 \r\n2\"),\r\n{last},\r\n])\r\n"
        )
    };
    scratch.write("a.ron", scenario("Output(\"\r\n\")"));
    assert_eq!(scratch.test(&["a.ron", "--bless"]).status, Some(0));
    let blessed = "Output([\r\n    \"1 \",\r\n    \"2 \",\r\n])";
    assert_eq!(scratch.read("a.ron"), scenario(blessed));
    assert_eq!(scratch.test(&["a.ron"]).status, Some(0));
}
