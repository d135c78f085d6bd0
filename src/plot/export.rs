//! An SVG as a file: itself, or as PNG or PDF with the built-in font.

use std::path::Path;

use resvg::{tiny_skia, usvg};

use skywander_io::files;
use skywander_query::error::{Context, Result, error, fail};

/// About 300 dots per inch at the SVG's own size.
const PNG_SCALE: f32 = 3.0;

/// The file's ending chooses the format.
pub fn write_image(path: &Path, svg: &str) -> Result<()> {
    let ending = path
        .extension()
        .unwrap_or("svg".as_ref())
        .to_string_lossy()
        .to_lowercase();
    let content = match ending.as_str() {
        "svg" => svg.into(),
        "png" => png(&parsed(svg)?)?,
        "pdf" => svg2pdf::to_pdf(&parsed(svg)?, Default::default(), Default::default())
            .context("cannot make a PDF")?,
        _ => fail!(
            "cannot draw in {}. End the name with .svg, .png or .pdf",
            path.display()
        ),
    };
    Ok(files::write(path, content)?)
}

fn parsed(svg: &str) -> Result<usvg::Tree> {
    let mut options = usvg::Options::default();
    let fonts = options.fontdb_mut();
    fonts.load_font_data(dejavu::sans::regular().to_vec());
    fonts.set_sans_serif_family("DejaVu Sans");
    usvg::Tree::from_str(svg, &options).context("the figure is not valid SVG")
}

fn png(tree: &usvg::Tree) -> Result<Vec<u8>> {
    let size = tree.size().to_int_size().scale_by(PNG_SCALE);
    let image = size.and_then(|size| tiny_skia::Pixmap::new(size.width(), size.height()));
    let mut image =
        image.ok_or_else(|| error!("the figure is too large for a PNG. Ask for SVG or PDF"))?;
    resvg::render(
        tree,
        tiny_skia::Transform::from_scale(PNG_SCALE, PNG_SCALE),
        &mut image.as_mut(),
    );
    image.encode_png().context("cannot make a PNG")
}
