//! WAV files as recorders and pipes write them give their samples at a full scale of 1.

use std::io::Cursor;

use crate::tables::{VALUES, read};

#[test]
fn wav_files_of_every_depth_give_the_chosen_channel_at_full_scale_1() {
    use hound::SampleFormat::{Float, Int};
    for (bits_per_sample, sample_format) in [(8, Int), (16, Int), (24, Int), (32, Int), (32, Float)] {
        let mut file = Cursor::new(Vec::new());
        let mut writer = hound::WavWriter::new(
            &mut file,
            hound::WavSpec { channels: 2, sample_rate: 8000, bits_per_sample, sample_format },
        )
        .unwrap();
        for sample in VALUES.iter().flat_map(|value| [0.0, value / 4.0]) {
            match sample_format {
                Float => writer.write_sample(sample as f32).unwrap(),
                Int => writer.write_sample((sample * 2_f64.powi(i32::from(bits_per_sample) - 1)) as i32).unwrap(),
            }
        }
        writer.finalize().unwrap();
        let bytes = file.into_inner();
        assert_eq!(read(&bytes, Some("2")), Ok(VALUES.map(|value| value / 4.0).to_vec()));
        assert!(read(&bytes, None).unwrap_err().contains("2 channels"));
        assert!(read(&bytes[..bytes.len() - 1], Some("2")).unwrap_err().contains("sample 5 of 6"));
    }
}

fn chunk(name: &[u8; 4], size: u32, body: &[u8]) -> Vec<u8> {
    [name, &size.to_le_bytes(), body].concat()
}

/// One channel, with an `extension` to its format.
fn format(tag: u16, width: u16, bits: u16, extension: &[u8]) -> Vec<u8> {
    let fields = [tag, 1, 8000, 0, 8000 * width, 0, width, bits].map(u16::to_le_bytes).concat();
    chunk(b"fmt ", 16 + extension.len() as u32, &[&fields, extension].concat())
}

fn extension(valid_bits: u8, tag: u8) -> Vec<u8> {
    [&[22, 0, valid_bits, 0, 4, 0, 0, 0, tag, 0][..], b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71"].concat()
}

fn wave(chunks: &[&[u8]]) -> Vec<u8> {
    chunk(b"RIFF", 4 + chunks.concat().len() as u32, &[b"WAVE", &chunks.concat()[..]].concat())
}

/// Samples that use all of 24 bits.
fn samples() -> Vec<f64> {
    VALUES.iter().map(|value| value / 4.0 + 2_f64.powi(-23)).collect()
}

fn encoded<const N: usize>(encode: impl Fn(f64) -> [u8; N]) -> Vec<u8> {
    samples().into_iter().flat_map(encode).collect()
}

fn data(bytes: &[u8]) -> Vec<u8> {
    chunk(b"data", bytes.len() as u32, bytes)
}

#[test]
fn every_container_gives_the_same_samples() {
    let [high, low] = [31, 23].map(|bits| data(&encoded(|value| ((value * 2_f64.powi(bits)) as i32).to_le_bytes())));
    let (doubles, list) = (data(&encoded(f64::to_le_bytes)), chunk(b"LIST", 4, b"INFO"));
    let sizes = [0, 48, 6].map(u64::to_le_bytes).concat();
    let long = [
        &chunk(b"ds64", 28, &[&sizes[..], &[0; 4]].concat())[..],
        &format(3, 8, 64, &[]),
        &chunk(b"data", u32::MAX, &doubles[8..]),
        &list,
    ];
    let files = [
        wave(&[&format(0xFFFE, 4, 32, &extension(24, 1)), &high]),
        wave(&[&format(0xFFFE, 4, 32, &extension(24, 1)), &low]),
        wave(&[&format(1, 4, 24, &[]), &high]),
        wave(&[&format(1, 4, 24, &[]), &low]),
        wave(&[&format(3, 8, 64, &[0, 0]), &doubles, &list]),
        wave(&[&format(0xFFFE, 8, 64, &extension(64, 3)), &doubles]),
        wave(&[&chunk(b"JUNK", 3, b"abc\0"), &format(3, 8, 64, &[]), &chunk(b"iXML", 1, b"x"), &doubles]),
        chunk(b"RF64", u32::MAX, &[b"WAVE", &long.concat()[..]].concat()),
    ];
    for (index, file) in files.iter().enumerate() {
        assert_eq!(read(file, None), Ok(samples()), "file {index}");
    }
}

#[test]
fn a_pipe_is_read_to_its_end() {
    for size in [0, 0x7FFF_F000, 0x7FFF_FFFF, 0x8000_0000, u32::MAX] {
        let body = [b"WAVE", &format(3, 8, 64, &[])[..], &chunk(b"data", size, &encoded(f64::to_le_bytes))].concat();
        let file = chunk(b"RIFF", size.saturating_add(36), &body);
        assert_eq!(read(&file, None), Ok(samples()), "{size:#x}");
        assert!(read(&file[..file.len() - 3], None).unwrap_err().contains("ends within sample 5"));
    }
    let padded = wave(&[&format(1, 1, 8, &[]), &chunk(b"data", 0x7FFF_F000, &[192, 0, 64, 0])]);
    assert_eq!(read(&padded, None), Ok(vec![0.5, -1.0, -0.5]));
    // This one is truly empty.
    assert_eq!(read(&wave(&[&format(1, 2, 16, &[]), &data(&[]), &chunk(b"LIST", 4, b"INFO")]), None), Ok(Vec::new()));
}

#[test]
fn a_bad_file_is_refused_by_name() {
    let cases = [
        (wave(&[&format(7, 1, 8, &[]), &data(&[0; 4])]), "compressed (format 0x7)"),
        (wave(&[&format(1, 2, 24, &[]), &data(&[0; 4])]), "24 bits in 2 bytes"),
        (wave(&[&data(&[0; 4])]), "before its format"),
        (wave(&[&format(1, 2, 16, &[])]), "no data chunk"),
        (wave(&[&format(3, 4, 32, &[]), &data(&f32::NAN.to_le_bytes())]), "sample 0 is NaN"),
    ];
    for (file, message) in cases {
        let error = read(&file, None).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn padding_is_found_after_a_long_silence() {
    for shift in [0, 8] {
        let sound = encoded(|value| (((value * 2_f64.powi(23)) as i32) << shift).to_le_bytes());
        let file = wave(&[&format(1, 4, 24, &[]), &data(&[vec![0; 4 * 300_000], sound].concat())]);
        assert!(read(&file, None) == Ok([vec![0.0; 300_000], samples()].concat()));
    }
}
