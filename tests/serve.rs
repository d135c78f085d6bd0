//! `skywander serve`, asked over HTTP. The pages are tested in a browser, from `web/tests`.

mod common;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use common::Folder;
use serde_json::{Value, json};

const CARS: &str =
    "model,price,power\nAnt,10,60\nBee,20,90\nCat,25,80\nDog,40,150\nElk,,70\nFox,45,85\n";

struct Server {
    child: Child,
    host: String,
    folder: Folder,
}

impl Server {
    fn start() -> Self {
        Self::with_flags(&[])
    }

    fn with_flags(flags: &[&str]) -> Self {
        let folder = Folder::new();
        let mut command = folder
            .write("cars.csv", CARS)
            .command(&["serve", "cars.csv", "--port", "0"]);
        let mut child = command
            .args(flags)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let address = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        Self {
            child,
            host: format!(
                "127.0.0.1:{}",
                address.strip_prefix("http://127.0.0.1:").unwrap()
            ),
            folder,
        }
    }

    /// `headers` replace the usual ones of the same name.
    fn send(&self, line: &str, headers: &[(&str, &str)], body: &[u8]) -> (u16, String) {
        let length = body.len().to_string();
        let usual = [
            ("Host", &*self.host),
            ("Content-Length", &length),
            ("Content-Type", "application/json"),
        ];
        let headers = std::collections::BTreeMap::from_iter(usual.iter().chain(headers).copied());
        let head: String = headers
            .iter()
            .map(|(name, value)| format!("{name}: {value}\r\n"))
            .collect();
        let mut connection = TcpStream::connect(&self.host).unwrap();
        let request = [
            format!("{line} HTTP/1.1\r\nConnection: close\r\n{head}\r\n").as_bytes(),
            body,
        ]
        .concat();
        connection.write_all(&request).unwrap();
        let mut answer = String::new();
        connection.read_to_string(&mut answer).unwrap();
        (
            answer[9..12].parse().unwrap(),
            answer.split_once("\r\n\r\n").unwrap().1.to_owned(),
        )
    }

    fn json(&self, line: &str, body: impl AsRef<[u8]>) -> Value {
        serde_json::from_str(&self.send(line, &[], body.as_ref()).1).unwrap()
    }

    fn lens(&self, route: &str, mut details: Value) -> Value {
        details["question"] =
            json!({"table": "cars", "min": ["price"], "max": ["power"], "id": "model"});
        self.json(&format!("POST /api/lens/{route}"), details.to_string())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

fn each(list: &Value, field: &str) -> Value {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| item[field].clone())
        .collect()
}

#[track_caller]
fn refused(answer: Value, words: &str) {
    assert!(
        answer["error"]
            .as_str()
            .is_some_and(|error| error.contains(words)),
        "{answer}"
    );
}

#[test]
fn the_skyline_is_the_command_lines() {
    let server = Server::start();
    let printed = server
        .folder
        .run_line("skyline cars.csv --min price --max power --id model --explain --json")
        .json();
    let answer = server.lens("skyline", json!({}));
    assert_eq!(each(&answer["points"], "id"), json!(["Ant", "Bee", "Dog"]));
    for (ours, theirs) in [("row", "row"), ("id", "id"), ("score", "dominates")] {
        assert_eq!(
            each(&answer["points"], ours),
            each(&printed["skyline"], theirs)
        );
    }
    assert!(answer["warnings"][0].as_str().unwrap().contains("row 5"));
    assert_eq!(
        server.lens("decisive", json!({"row": 2}))["subspaces"],
        printed["skyline"][1]["decisive"]
    );
    assert_eq!(
        server.lens("projection", json!({}))["positions"]
            .as_array()
            .unwrap()
            .len(),
        3
    );
}

#[test]
fn rows_count_from_one_in_every_route() {
    let server = Server::start();
    assert_eq!(
        server.lens("subspace", json!({"attributes": ["power"]}))["rows"],
        json!([4])
    );
    assert_eq!(
        each(
            &server.lens("search", json!({"text": "cat"}))["matches"],
            "row"
        ),
        json!([3])
    );
    assert_eq!(
        server.lens("dominators", json!({"row": 6}))["dominators"],
        json!([2, 4])
    );
    assert_eq!(
        server.lens("cells", json!({"rows": [3]}))["cells"],
        json!([["Cat", "25", "80"]])
    );
    assert_eq!(
        each(
            &server.lens("dominated", json!({"row": 2, "rivals": [4]}))["rows"],
            "id"
        ),
        json!(["Cat"])
    );
    let members =
        json!([{"row": 2, "score": 2, "exclusive": 1}, {"row": 4, "score": 1, "exclusive": 0}]);
    let combinations = &server.lens("compare", json!({"rows": [2, 4]}))["combinations"];
    assert_eq!(
        combinations,
        &json!([{"members": members, "any": 2, "shared": 1}])
    );
}

#[test]
fn a_rows_values_are_in_the_order_of_the_attributes() {
    let found = Server::start().lens("search", json!({"text": "cat"}));
    let values = found["matches"][0]["values"].as_object().unwrap();
    assert!(values.keys().eq(["price", "power"]));
}

#[test]
fn bad_requests_get_an_error_in_words() {
    let server = Server::start();
    refused(
        server.lens("dominators", json!({"row": 0})),
        "rows count from 1",
    );
    refused(server.lens("dominators", json!({"row": 99})), "no row 99");
    refused(
        server.lens("decisive", json!({"row": 3})),
        "not in the skyline",
    );
    refused(server.lens("cells", json!({"rows": [99]})), "takes no part");
    refused(
        server.lens("subspace", json!({"attributes": ["powr"]})),
        "Did you mean `power`?",
    );
    refused(
        server.lens("compare", json!({"rows": [1, 2, 3, 4, 6]})),
        "4",
    );
    refused(server.json("POST /api/lens/skyline", "{"), "JSON");
    refused(
        server.json(
            "POST /api/lens/skyline",
            r#"{"question": {"table": "cars", "mni": []}}"#,
        ),
        "`mni`",
    );
    refused(server.json("GET /api/nothing", ""), "no such page or route");
    let (_, body) = server.send("GET /api/tables/a", &[("Accept", "text/html, */*")], b"");
    assert!(body.starts_with("{\"error\""), "{body}");
}

#[test]
fn foreign_hosts_and_origins_are_refused() {
    let server = Server::start();
    let status = |headers: &[(&str, &str)]| server.send("GET /api/tables", headers, b"").0;
    assert_eq!(
        status(&[("Origin", &format!("http://{}", server.host))]),
        200
    );
    assert_eq!(
        status(&[
            ("Host", "localhost:9000"),
            ("Origin", "http://localhost:9000")
        ]),
        200
    );
    for header in [
        ("Host", "example.test"),
        ("Host", "localhost.example.test:80"),
        ("Host", ""),
        ("Origin", "http://example.test"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
        ("Sec-Fetch-Site", "cross-site"),
    ] {
        assert_eq!(status(&[header]), 403, "{header:?}");
    }
}

#[test]
fn no_route_reads_a_path_that_the_client_names() {
    let server = Server::start();
    let folder = server
        .folder
        .write("private.csv", "hidden\n1\n")
        .write("figures/one.svg", "<svg/>");
    std::os::unix::fs::symlink(folder.path("private.csv"), folder.path("figures/link.csv"))
        .unwrap();
    assert_eq!(
        server.json("GET /api/report", "")["files"],
        json!(["figures/one.svg"])
    );
    assert_eq!(
        server.send("GET /report/figures/one.svg", &[], b""),
        (200, "<svg/>".to_owned())
    );
    for path in [
        "report/private.csv",
        "report/figures/../private.csv",
        "report/figures/link.csv",
        "api/tables/private.csv",
    ] {
        assert_eq!(
            server.send(&format!("GET /{path}"), &[], b"").0,
            404,
            "{path}"
        );
    }
    assert_eq!(
        server.json("PUT /api/tables/..%2Fprivate.csv", "sent\n1\n")["name"],
        "private"
    );
    assert_eq!(
        each(
            &server.json("GET /api/tables/private", "")["columns"],
            "name"
        ),
        json!(["sent"])
    );
    assert_eq!(folder.read("private.csv"), "hidden\n1\n");
}

#[test]
fn uploads_replace_nothing_and_have_a_limit() {
    let server = Server::start();
    let name = |content: &str| server.json("PUT /api/tables/cars.csv", content)["name"].clone();
    assert_eq!(
        [name("a\n1\n"), name("a\n2\n"), name("a\n1\n")],
        ["cars_2", "cars_3", "cars_2"]
    );
    assert_eq!(server.json("GET /api/tables/cars", "")["rows"], 6);

    let read = |flags: &str| {
        server.json(
            &format!("PUT /api/tables/days.csv?{flags}"),
            "day\n01/02/2020\n",
        )
    };
    for (format, day) in [("dmy", "2020-02-01"), ("mdy", "2020-01-02")] {
        let name = read(&format!("date-format={format}"))["name"]
            .as_str()
            .unwrap()
            .to_owned();
        assert_eq!(
            server.json(&format!("GET /api/tables/{name}"), "")["columns"][0]["min"],
            day
        );
    }
    refused(read("colour=red"), "colour");

    let limit = server.json("GET /api/tables", "")["upload_limit"]
        .as_u64()
        .unwrap() as usize;
    let (status, answer) = server.send(
        "PUT /api/tables/big.csv",
        &[("Content-Length", &(limit + 1).to_string())],
        b"",
    );
    assert!(status == 413 && answer.contains("256 MiB"), "{answer}");
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    member.write_all(&vec![b'1'; 1 << 20]).unwrap();
    refused(
        server.json(
            "PUT /api/tables/big.csv.gz",
            member.finish().unwrap().repeat((limit >> 20) + 1),
        ),
        "256 MiB",
    );
}

#[test]
fn a_table_is_replaced_or_removed_only_when_that_is_asked() {
    let server = Server::start();
    let hash = |name: &str| server.json(&format!("GET /api/tables/{name}"), "")["hash"].take();
    let first_hash = hash("cars");
    let copy = server.json("PUT /api/tables/copy.tsv", CARS.replace(',', "\t"));
    assert_eq!(copy["hash"], first_hash, "the hash is of the values");

    let before = server.lens("skyline", json!({}));
    let corrected = CARS.replace("Cat,25", "Cat,15");
    let entry = server.json("PUT /api/tables/cars.csv?replace=cars", &corrected);
    assert_eq!(
        (&entry["name"], &entry["hash"]),
        (&json!("cars"), &hash("cars"))
    );
    assert_ne!(entry["hash"], first_hash);
    assert_eq!(each(&before["points"], "row"), json!([1, 2, 4]));
    let after = server.lens("skyline", json!({}));
    assert_eq!(each(&after["points"], "row"), json!([1, 2, 3, 4]));
    let outdated = json!({"question": {"table": "cars", "hash": first_hash, "min": ["price"]}});
    let outdated = server.send(
        "POST /api/lens/skyline",
        &[],
        outdated.to_string().as_bytes(),
    );
    assert_eq!(outdated.0, 409);

    refused(
        server.json("PUT /api/tables/cars.csv?replace=cars", ""),
        "empty",
    );
    assert_eq!(hash("cars"), entry["hash"]);
    refused(
        server.json("PUT /api/tables/a.csv?replace=hotels", CARS),
        "shipped",
    );
    refused(server.json("DELETE /api/tables/hotels", ""), "shipped");
    assert_eq!(server.send("DELETE /api/tables/cars", &[], b"").0, 204);
    refused(server.lens("skyline", json!({})), "no table `cars`");
    assert_eq!(server.folder.read("cars.csv"), CARS);
}

/// Links hold these, so they must be the same in every release.
#[test]
fn hashes_and_keys_stay_as_they_are() {
    let server = Server::start();
    assert_eq!(
        server.json("GET /api/tables/cars", "")["hash"],
        "9e86eb7ef76deb74"
    );
    assert_eq!(server.lens("why", json!({"row": 1}))["key"], "e96f13549278");
}

#[test]
fn rows_are_found_again_in_an_edited_file() {
    let server = Server::start();
    let edit = |rows: &str| {
        server
            .folder
            .write("cars.csv", format!("model,price,power\n{rows}"));
        server.json("GET /api/tables", "")
    };
    edit("Ant,10,60\nBee,20,90\nCat,25,80\nDog,40,150\nElk,1,2\nElk,3,4\n");
    let mark = |row: usize| {
        let why = server.lens("why", json!({"row": row}));
        json!({"row": row, "id": why["id"], "key": why["key"], "unique_id": why["unique_id"]})
    };
    let marks = json!([1, 2, 3, 4, 5].map(mark));
    // Ant has moved, Bee is corrected, Cat is gone, Dog is one of two, and only the other Elk is left.
    edit("Dog,1,1\nBee,21,90\nDog,2,?!\nAnt,10,60\nElk,3,4\n");
    let locate = |id: Option<&str>| {
        let request = json!({"table": "cars", "id": id, "rows": marks}).to_string();
        server.json("POST /api/rows/locate", request)["rows"].take()
    };
    let by_label = locate(Some("model"));
    assert_eq!(each(&by_label, "row"), json!([4, 2, null, null, null]));
    assert_eq!(
        each(&by_label, "edited"),
        json!([false, true, null, null, null])
    );
    assert_eq!(
        each(&locate(None), "row"),
        json!([4, null, null, null, null])
    );
}

#[test]
fn a_table_stays_as_it_was_until_a_client_looks_and_if_its_file_is_broken() {
    let server = Server::start();
    let first_row = || server.lens("cells", json!({"rows": [1]}))["cells"][0].take();
    server
        .folder
        .write("cars.csv", "model,price,power\nGnu,1.50,2\n");
    assert_eq!(first_row(), json!(["Ant", "10", "60"]));
    assert_eq!(server.json("GET /api/tables/cars", "")["rows"], 1);
    assert_eq!(first_row(), json!(["Gnu", "1.50", "2"]));

    server.folder.write("cars.csv", "");
    let table = server.json("GET /api/tables/cars", "");
    assert!(
        table["trouble"]
            .as_str()
            .unwrap()
            .contains("as it was last read")
    );
    assert_eq!(first_row(), json!(["Gnu", "1.50", "2"]));
    for (written_ids, id) in [(false, "1.5"), (true, "1.50")] {
        let question =
            json!({"table": "cars", "min": ["power"], "id": "price", "written_ids": written_ids});
        let answer = server.json(
            "POST /api/lens/skyline",
            json!({"question": question}).to_string(),
        );
        assert_eq!(answer["points"][0]["id"], id);
    }
}

#[test]
fn rows_in_another_unit_are_not_joined() {
    let server = Server::start();
    server.json(
        "PUT /api/tables/far.csv",
        "day,x,y,g\n1,2 km,1,b\n2,3 km,2,a\n",
    );
    server.json(
        "PUT /api/tables/near.csv",
        "day,x,y,g\n3,500 cm,1,1\n4,700 cm,2,2\n",
    );
    let ask = |goal: &str, group_by: &[&str]| {
        let goals = json!([{"column": goal}, {"column": "y"}]);
        let subject = json!({"table": "far", "added": ["near"], "by": "day", "goals": goals, "group_by": group_by});
        server.json("POST /api/ranges/domain", subject.to_string())
    };
    refused(
        ask("x", &[]),
        "in `km` in far.csv, but is in `cm` in near.csv",
    );
    server.json(
        "PUT /api/tables/near.csv?replace=near",
        "day,x,y,g\n3,5,1,1\n",
    );
    refused(
        ask("x", &[]),
        "in `km` in far.csv, but has no unit in near.csv",
    );
    refused(
        ask("day", &["g"]),
        "holds text in far.csv, but holds numbers",
    );
}

#[test]
fn a_group_with_a_computed_key_is_sought_and_lends_no_other_its_weight() {
    let server = Server::start();
    let sql = "SELECT origin, seats + distance > 3000, COUNT(*) FROM flights JOIN planes USING (tailnum) GROUP BY 1, 2";
    let start = json!({"sql": sql, "algorithm": "swj"}).to_string();
    let run = server.json("POST /api/query/runs", start)["run"].take();
    let route = format!("POST /api/query/runs/{}", run.as_str().unwrap());
    let first = server.json(
        &route,
        json!({"walks": 300, "others": 0, "weights": {"[\"JFK\",2]": 10}}).to_string(),
    );
    assert_eq!(first["walks"], 300);
    let weights = each(&first["groups"], "weight");
    assert!(
        weights.as_array().unwrap().iter().all(|it| it == 0.0),
        "{weights}"
    );
}

#[test]
fn added_rows_move_the_reference_only_if_that_is_asked() {
    let server = Server::start();
    server.json("PUT /api/tables/more.csv", "model,price,power\nGnu,99,10\n");
    let goals = json!([{"column": "price"}, {"column": "power", "maximise": true}]);
    let mut subject = json!({"table": "cars", "added": ["more"], "by": "model", "goals": goals});
    let reference = |subject: &Value| {
        server.json("POST /api/ranges/domain", subject.to_string())["reference"].take()
    };
    assert_eq!(reference(&subject), json!([45.0, 60.0]));
    subject["joint_reference"] = json!(true);
    assert_eq!(reference(&subject), json!([99.0, 10.0]));
    subject["where"] = json!("price > 100");
    let nothing = server.json("POST /api/ranges/domain", subject.to_string());
    refused(nothing, "And more.csv has no usable row");
}

#[test]
fn a_page_is_served_or_its_absence_explained() {
    match Server::start().send("GET /lens", &[], b"") {
        (200, page) => assert!(page.contains("/assets/lens.js")),
        (status, words) => assert!(status == 503 && words.contains("make build"), "{words}"),
    }
}

#[test]
fn a_taken_port_and_a_missing_file_are_refused() {
    let server = Server::start();
    server
        .folder
        .run(&["serve", "--port", server.host.split_once(':').unwrap().1])
        .refuses("--port");
    server
        .folder
        .run_line("serve absent.csv --port 0")
        .refuses("absent.csv");
    server
        .folder
        .run_line("serve --results absent --port 0")
        .refuses("--results");
}

#[test]
fn a_store_follows_the_file_and_outlives_damage() {
    let server = Server::with_flags(&["--store", "store"]);
    let rows = || server.json("GET /api/tables/cars", "")["rows"].take();
    let skyline = server.lens("skyline", json!({}));
    assert_eq!(each(&skyline["points"], "id"), json!(["Ant", "Bee", "Dog"]));
    assert!(skyline["warnings"][0].as_str().unwrap().contains("row 5"));

    for entry in std::fs::read_dir(server.folder.path("store")).unwrap() {
        let path = entry.unwrap().path();
        let writable = std::os::unix::fs::PermissionsExt::from_mode(0o644);
        std::fs::set_permissions(&path, writable).unwrap();
        std::fs::write(path, "").unwrap();
    }
    assert_eq!(rows(), 6);
    server
        .folder
        .write("cars.csv", format!("{CARS}Gnu,50,10\n"));
    assert_eq!(rows(), 7);
    std::fs::remove_dir_all(server.folder.path("store")).unwrap();
    assert_eq!(rows(), 7);
    assert!(server.folder.run_line("store store --json").json()["bytes"].as_u64() > Some(0));
}
