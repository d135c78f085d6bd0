//! The examples of the manual and of `--help` run, and the manual's links lead somewhere.
//!
//! In a `console` block, a line that starts with `$ ` is a command. A block that follows
//! `<!-- file: NAME -->` is saved under that name first.

mod common;

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use common::{Folder, Outcome, PROGRAM, project_file};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(project_file("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([project_file("README.md").into()])
        .collect()
}

/// What a fresh clone offers an example, in a folder that it may write to.
fn clone() -> Folder {
    let folder = Folder::new();
    let sources = ["data", "examples"].map(project_file);
    Outcome::of(
        Command::new("cp")
            .arg("-R")
            .args(sources)
            .arg(folder.path("")),
    )
    .exits(0);
    // In place of the committed results, whose verdicts on times depend on the machine that last wrote them.
    folder
        .run_line("figures ranges-fig7 --profile smoke")
        .exits(0);
    folder
}

fn run(folder: &Folder, line: &str) {
    let path = format!(
        "{}:{}",
        Path::new(PROGRAM).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell
        .current_dir(folder.path(""))
        .env("PATH", path)
        .env_remove("SKYWANDER_DATA")
        .stdin(Stdio::null());
    if line.starts_with("skywander serve") {
        let on_any_port = if line.contains("--port") {
            line.to_owned()
        } else {
            line.replacen("serve", "serve --port 0", 1)
        };
        let mut server = shell
            .args(["-c", &format!("exec {on_any_port}")])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let listens = BufReader::new(server.stdout.take().unwrap())
            .lines()
            .any(|line| line.unwrap().contains("http://127.0.0.1:"));
        server.kill().unwrap();
        server.wait().unwrap();
        assert!(listens, "{line}");
    } else {
        let outcome = Outcome::of(shell.args(["-c", line]));
        assert_eq!(outcome.code, 0, "{line}\n{}", outcome.stderr);
    }
}

#[test]
fn the_manuals_examples_run() {
    let mut commands = 0;
    for page in pages() {
        let (folder, text) = (clone(), std::fs::read_to_string(&page).unwrap());
        for part in text.split("```").collect::<Vec<_>>().chunks_exact(2) {
            let (language, block) = part[1].split_once('\n').unwrap();
            if let Some((_, name)) = part[0]
                .trim_end()
                .strip_suffix(" -->")
                .and_then(|prose| prose.rsplit_once("<!-- file: "))
            {
                folder.write(name, block);
            }
            for line in block
                .replace("\\\n", "")
                .lines()
                .filter(|_| language == "console")
                .filter_map(|line| line.strip_prefix("$ "))
            {
                run(&folder, line);
                commands += 1;
            }
        }
    }
    assert!(commands >= 20, "only {commands} examples were found");
}

#[test]
fn every_commands_help_has_an_example_that_runs() {
    let folder = clone();
    let subcommands = |help: &str| -> Vec<String> {
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .take_while(|line| !line.is_empty());
        listed
            .filter_map(|line| line.split_whitespace().next())
            .filter(|name| *name != "help")
            .map(str::to_owned)
            .collect()
    };
    let mut commands = subcommands(&folder.run_line("--help").stdout);
    assert!(commands.len() >= 10);
    while let Some(command) = commands.pop() {
        let help = folder
            .run_line(&format!("{command} --help"))
            .exits(0)
            .stdout;
        commands.extend(
            subcommands(&help)
                .iter()
                .map(|inner| format!("{command} {inner}")),
        );
        let examples = help
            .split_once("\nExample")
            .unwrap_or_else(|| panic!("`{command}` has no example"))
            .1
            .replace("\\\n", "");
        let lines: Vec<&str> = examples
            .lines()
            .map(str::trim)
            .filter(|line| line.starts_with("skywander "))
            .collect();
        assert!(!lines.is_empty(), "{command}");
        lines.iter().for_each(|line| run(&folder, line));
    }
}

#[test]
fn links_lead_to_files_and_the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(project_file("README.md")).unwrap();
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split('`').step_by(2).collect::<String>();
        let targets = prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(
                page.with_file_name(target).exists(),
                "{} links to {target}",
                page.display()
            );
        }
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(
            name == "README.md" || readme.contains(&format!("(docs/{name})")),
            "the README does not list {name}"
        );
    }
}
