"""Run by scripts/check_images.sh."""

import gzip
import os
import resource
import struct
import subprocess
import tempfile
import unittest
import zlib
from pathlib import Path

import nibabel
import numpy as np
from PIL import Image


def pulse(reach, n):
    """The sum of a pulse's modes at each pixel, and its mean there."""
    k, offset = np.arange(n) - n // 2, np.arange(n) - n // 2
    modes = 2 * reach / n * np.sinc(2 * k * reach / n)
    return np.cos(2 * np.pi * np.outer(offset, k) / n) @ modes, np.clip(reach + 0.5 - abs(offset), 0, 1)


RINGING, TRUTH = (40 + 160 * np.outer(a, b) for a, b in zip(pulse(9.3, 40), pulse(7.6, 33)))
AFFINE = np.array([[0, -2, 0, 30], [1.5, 0, 0, -20], [0, 0, 3, 5], [0, 0, 0, 1]])


def series(image):
    return image[:, :, None, None] * np.array([[1, 0.9], [0.8, 0.7], [0.6, 0.5]])


def run(*arguments, megabytes=None):
    cap = megabytes and (lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2))
    command = [os.environ["DERING_IMAGE"], *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=60, preexec_fn=cap)


class Program(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        os.chdir(folder.name)

    def treat(self, *arguments):
        result = run(*arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def refuse(self, cause, *arguments):
        before = {path: path.read_bytes() for path in Path().iterdir()}
        result = run(*arguments)
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn(cause, result.stderr)
        self.assertEqual(before, {path: path.read_bytes() for path in Path().iterdir()})

    def assert_treated(self, after, made=lambda image: image):
        self.assertEqual(after.shape, made(TRUTH).shape)
        self.assertLess(np.linalg.norm(after - made(TRUTH)), 0.3 * np.linalg.norm(made(RINGING) - made(TRUTH)))

    def test_nifti_keeps_its_header(self):
        for dtype, order, name in [("i2", "<", "a.nii"), ("u2", ">", "b.nii.gz"), ("f8", ">", "c.nii"), ("c8", "<", "d.nii")]:
            made = (lambda image: series(image) * (0.6 + 0.8j)) if dtype == "c8" else series
            image = nibabel.Nifti1Image(made(RINGING), AFFINE, nibabel.Nifti1Header(endianness=order))
            image.set_data_dtype(dtype)
            image.set_qform(AFFINE, "scanner")
            image.header["descrip"] = b"a rectangle"
            image.header.extensions.append(nibabel.nifti1.Nifti1Extension("comment", b"kept"))
            image.to_filename(name)
            self.treat(name, "out" + name)
            before, after = nibabel.load(name), nibabel.load("out" + name)
            self.assertEqual(before.dataobj.slope != 1, dtype in ("i2", "u2"))
            self.assert_treated(np.asanyarray(after.dataobj), made)
            self.assertEqual(after.header.extensions, before.header.extensions)
            for field in set(before.header) - {"datatype", "bitpix"}:
                np.testing.assert_array_equal(after.header[field], before.header[field], field)

    def test_npy_in_any_order_and_on_any_axes(self):
        made = lambda image: series(image).transpose(2, 1, 3, 0)
        for dtype, order in [("<f4", "C"), (">f8", "F"), ("<c16", "C")]:
            np.save("in.npy", np.array(made(RINGING), dtype, order=order))
            self.treat("--axes", "3,1", "--threads", "4", "--picture", "look.png", "in.npy", "out.npy")
            self.assert_treated(np.load("out.npy"), made)
            self.assertEqual(np.load("out.npy").dtype, dtype)
            self.treat("--axes", "3,1", "--threads", "1", "in.npy", "out.nii")
            np.testing.assert_array_equal(np.asanyarray(nibabel.load("out.nii").dataobj), np.load("out.npy"))

    def test_the_header_names_the_slices(self):
        image = nibabel.Nifti1Image(np.array([RINGING, RINGING]), AFFINE)
        image.header.set_dim_info(slice=0)
        image.to_filename("in.nii")
        self.treat("in.nii", "out.npy")
        self.assert_treated(np.load("out.npy")[1])

    def test_slices_lie_on_the_long_axes_or_on_those_of_frequency_and_phase(self):
        for axis in range(3):
            nibabel.Nifti1Image(np.expand_dims(RINGING, axis), AFFINE).to_filename("in.nii")
            self.treat("in.nii", "out.npy")
            self.assert_treated(np.load("out.npy").squeeze())
        image = nibabel.Nifti1Image(np.stack([RINGING, RINGING], 1), AFFINE)
        image.header.set_dim_info(freq=2, phase=0)
        image.to_filename("in.nii")
        self.treat("in.nii", "out.npy")
        self.assert_treated(np.load("out.npy")[:, 1])
        self.assertIn("two numbers are needed", run("--axes", "0,1,2", "in.nii", "out.npy").stderr)

    def test_every_half_float_and_padded_gzip(self):
        halves = np.random.default_rng(0).permutation(np.r_[0:0x7C00, 0x8000:0xFC00]).astype("u2").view("f2")
        np.save("in.npy", halves.reshape(248, 256).astype(">f2"))
        self.assertIn("left alone", self.treat("in.npy", "out.npy"))
        np.testing.assert_array_equal(np.load("out.npy").ravel(), halves)
        whole = nibabel.Nifti1Image(RINGING, AFFINE).to_bytes()
        Path("in.nii.gz").write_bytes(gzip.compress(whole[:999]) + bytes(7) + gzip.compress(whole[999:]) + bytes(20000))
        self.treat("in.nii.gz", "out.npy")
        self.assert_treated(np.load("out.npy"))

    def test_the_halos_of_a_resize_are_not_denied(self):
        large = np.kron(TRUTH.round() > 100, np.ones((5, 5))) * 160 + 40
        Image.fromarray(large.astype("u1")).resize((64, 77), Image.LANCZOS).save("in.png")
        self.assertIn("no sharp end to its band", self.treat("in.png", "out.png"))

    def test_large_files_under_a_cap_give_a_result_or_an_error(self):
        noise = np.random.default_rng(0).integers(256, size=(1500, 1500, 4), dtype="u1")
        Image.fromarray(noise).save("noise.png", compress_level=0)
        Image.new("RGBA", (4000, 4000)).save("flat.png")
        np.save("stack.npy", np.zeros((32, 32, 6000), "f4"))
        for files in ["flat.png out.png", "noise.png out.png", "stack.npy out.nii", "--picture look.png noise.png out.npy"]:
            for megabytes in (30, 50, 70, 100):
                result = run(*files.split(), megabytes=megabytes)
                self.assertTrue(result.returncode == 0 or "out of memory" in result.stderr, (files, result))
                self.assertIn(result.returncode, [0, 1])
        with open("wide.npy", "wb") as file:
            np.lib.format.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": (5000, 5000)})
            file.truncate(10**8 + 128)
        self.assertIn("past the limit", run("wide.npy", "out.npy", megabytes=50).stderr)

    def test_png_keeps_its_depth_opacity_and_resolution(self):
        Image.fromarray(np.round(256 * RINGING).astype("u2")).save("in.png", dpi=(254, 254))
        self.treat("in.png", "out.png")
        self.assert_treated(np.asarray(Image.open("out.png")) / 256)
        self.assertEqual(Image.open("out.png").info["dpi"], Image.open("in.png").info["dpi"])
        colours = np.round(np.dstack([RINGING, 255 - RINGING, RINGING, RINGING])).astype("u1")
        Image.fromarray(colours).save("in.png")
        self.treat("in.png", "out.png")
        after = np.asarray(Image.open("out.png"))
        self.assert_treated(255.0 - after[..., 1])
        np.testing.assert_array_equal(after[..., 3], colours[..., 3])

    def test_one_decision_for_a_series(self):
        noise = np.random.default_rng(0).normal(size=(40, 33, 2))
        nibabel.Nifti1Image(np.round(100 * noise).astype("i2"), AFFINE).to_filename("noise.nii")
        self.assertIn("left alone", self.treat("noise.nii", "out.nii"))
        self.assertEqual(Path("out.nii").read_bytes(), Path("noise.nii").read_bytes())
        np.save("in.npy", np.dstack([RINGING, noise]))
        self.treat("in.npy", "out.npy")
        self.assertLess(np.load("out.npy")[..., 1:].std(), 0.85 * noise.std())

    def test_the_phantom(self):
        self.assertIn("RMS error", self.treat())
        self.assertEqual(Image.open("dering_image.png").size, (3 * 384, 384))

    def test_refusals_leave_every_file(self):
        nibabel.Nifti1Image(series(RINGING), AFFINE).to_filename("in.nii")
        whole = Path("in.nii").read_bytes()
        Path("out.nii").write_text("earlier work")
        os.symlink("in.nii", "link.nii")
        self.refuse("it is the input", "in.nii", "link.nii")
        self.refuse("does not end in", "in.nii", "out.txt")
        self.refuse("PNG holds", "in.nii", "out.png")
        self.refuse("--axes", "--axes", "0,4", "in.nii", "out.nii")
        self.refuse("the band", "--band", "41,33", "--picture", "look.png", "in.nii", "out.nii")

        shaped = lambda *sides: whole[:42] + struct.pack("<4h", *sides) + whole[50:]
        zipped = gzip.compress(whole)

        def png(colour, name, data):
            header, row = struct.pack(">2I5B", 1, 1, 8, colour, 0, 0, 0), zlib.compress(bytes(2))
            chunks = [b"IHDR" + header, name + data, b"IDAT" + row, b"IEND"]
            framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
            return b"\x89PNG\r\n\x1a\n" + b"".join(framed)

        files = [
            ("its palette", "bad.png", png(3, b"PLTE", bytes(5))),
            ("animated", "bad.png", png(0, b"acTL", struct.pack(">2I", 2, 0))),
            ("more than the file holds", "bad.nii", whole[:-1]),
            ("more than the file holds", "bad.nii.gz", zipped[: len(zipped) // 2]),
            ("more than the file holds", "bad.nii.gz", gzip.compress(shaped(1000, 1000, 1000, 1))),
            ("checksum", "bad.nii.gz", zipped[:-8] + bytes(4) + zipped[-4:]),
            ("past the limit", "bad.nii", shaped(30000, 30000, 30000, 30000)),
            ("no NIfTI header", "bad.nii", b""),
            ("no .npy header", "bad.npy", whole),
            ("no PNG header", "bad.png", whole),
        ]
        for cause, name, contents in files:
            Path(name).write_bytes(contents)
            self.refuse(cause, name, "out.nii")
        for cause, shape in [("more than the file", (9000, 9000)), ("past the limit", (2**40,) * 3), ("2 dimensions", (9,))]:
            with open("bad.npy", "wb") as file:
                np.lib.format.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": shape})
            self.refuse(cause, "bad.npy", "out.nii")
        spoilt = series(RINGING)
        spoilt[5, 6, 2, 1] = np.nan
        np.save("bad.npy", spoilt)
        self.refuse("[5, 6, 2, 1] is NaN", "bad.npy", "out.nii")
        np.save("bad.npy", -RINGING)
        self.refuse("nowhere negative", "--magnitude", "bad.npy", "out.nii")


unittest.main(warnings="ignore")
