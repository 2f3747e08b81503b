package org.isophase.format.dicom.internal;

import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;

/** The kinds of object that are told apart (part 4, B.5). */
enum SopClass {
  SPATIAL_REGISTRATION("66.1", "spatial registration"),
  DEFORMABLE_REGISTRATION("66.3", "deformable spatial registration"),
  FIDUCIALS("66.2", "list of fiducials"),
  SEGMENTATION("66.4", "segmentation"),
  SURFACES("66.5", "surface segmentation"),
  LABEL_MAP("66.7", "segmentation"),
  DOSE("481.2", "dose"),
  STRUCTURE_SET("481.3", "structure set"),
  PLAN("481.5", "treatment plan"),
  ION_PLAN("481.8", "treatment plan"),
  SPECTROSCOPY("4.2", "spectrum"),
  RAW("66", "object of raw data"),
  /** The last four are families of classes. */
  WAVEFORM("9.", "waveform"),
  PRESENTATION_STATE("11.", "presentation state"),
  REPORT("88.", "structured report"),
  DOCUMENT("104.", "document");

  static final String STORAGE = "1.2.840.10008.5.1.4.1.1.";

  private final String uid;
  private final String words;

  SopClass(String end, String words) {
    uid = STORAGE + end;
    this.words = words;
  }

  String uid() {
    return uid;
  }

  /** A file names its own class before any that it refers to. */
  boolean begins(byte[] head) {
    String text = new String(head, StandardCharsets.ISO_8859_1);
    int at = text.indexOf(STORAGE);
    return DicomFile.isDicom(head)
        && text.startsWith(uid, at)
        && at + uid.length() < text.length()
        && "0123456789.".indexOf(text.charAt(at + uid.length())) < 0;
  }

  boolean isOf(Dataset data) {
    String stated = data.text(Tag.SOP_CLASS);
    return uid.endsWith(".") ? stated.startsWith(uid) : stated.equals(uid);
  }

  /** What a file without pixels is, as a lower-case clause. */
  static String whyNoImage(Dataset data) {
    return Stream.of(values())
        .filter(kind -> kind.isOf(data))
        .findFirst()
        .map(kind -> "it is a DICOM " + kind.words + ", and holds no image")
        .orElse("this DICOM file holds no image, or is cut off");
  }
}
