//! A file in a request's body, within the limit on its size.

use std::io::Read;

use axum::RequestExt;
use axum::body::to_bytes;
use axum::extract::{FromRequest, Query, Request};
use axum::http::{StatusCode, header};
use flate2::read::MultiGzDecoder;

use crate::serve::catalog::ReadingFlags;
use crate::serve::failure::{Failure, Reply};

/// In bytes, and for gzip also after unpacking.
pub const UPLOAD_LIMIT: usize = 256 << 20;
const GZIP_SIGNATURE: [u8; 2] = [0x1f, 0x8b];

pub struct Upload {
    pub bytes: Vec<u8>,
    /// From the URL's query.
    pub flags: ReadingFlags,
    /// The name of the table whose place it takes, which the query gives as `replace`.
    pub replaced: Option<String>,
}

impl<State: Sync> FromRequest<State> for Upload {
    type Rejection = Failure;

    async fn from_request(mut request: Request, _: &State) -> Reply<Self> {
        let query = request.extract_parts::<Query<ReadingFlags>>().await;
        let Query(mut flags) =
            query.map_err(|refusal| Failure::bad_request(refusal.body_text()))?;
        let replaced = flags.extract_if(.., |(name, _)| name == "replace").last();
        let announced = request
            .headers()
            .get(header::CONTENT_LENGTH)
            .and_then(|length| length.to_str().ok()?.parse::<usize>().ok());
        if announced.is_some_and(|length| length > UPLOAD_LIMIT) {
            return Err(too_large());
        }
        let bytes = to_bytes(request.into_body(), UPLOAD_LIMIT).await;
        Ok(Self {
            bytes: bytes.map_err(|_| too_large())?.into(),
            flags,
            replaced: replaced.map(|(_, table)| table),
        })
    }
}

/// Unpacks here, layer by layer, because the reader of tables sets no limit.
pub fn unpacked(mut bytes: Vec<u8>, file: &str) -> Reply<Vec<u8>> {
    let mut room = UPLOAD_LIMIT;
    while bytes.starts_with(&GZIP_SIGNATURE) {
        let mut content = Vec::new();
        MultiGzDecoder::new(&bytes[..])
            .take(room as u64 + 1)
            .read_to_end(&mut content)
            .map_err(|cause| Failure::bad_request(format!("cannot unpack {file}: {cause}")))?;
        room = room.checked_sub(content.len()).ok_or_else(too_large)?;
        bytes = content;
    }
    Ok(bytes)
}

fn too_large() -> Failure {
    let message = format!(
        "the file is over the upload limit of {} MiB, unpacked. Name it on the command line \
         instead: skywander serve FILE",
        UPLOAD_LIMIT >> 20
    );
    Failure::new(StatusCode::PAYLOAD_TOO_LARGE, message)
}
