/** Streams that read and write the files of xmlsyl, an exact XML compressor. */
module xmlsyl {
    exports xmlsyl;
}
