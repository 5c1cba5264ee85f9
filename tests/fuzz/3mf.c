// 3MF, as a part and as a profile. Nearly any change to an archive breaks a checksum, so an input
// that is none holds the texts of its members, with a tilde between them.
#include "io/package.h"
#include "support/archive.h"
#include "target.h"

static tc_bytes packed(tc_arena *arena, tc_bytes texts) {
    static const char *const NAMES[] = {"3D/3dmodel.model",
                                        "3D/other.model",
                                        "Metadata/Slic3r_PE_model.config",
                                        "Metadata/model_settings.config",
                                        "_rels/.rels",
                                        "Metadata/Slic3r_PE.config",
                                        "Metadata/project_settings.config"};
    packed_file files[TC_COUNT(NAMES)];
    int count = 0;
    for (int i = 0; i < TC_COUNT(NAMES); i++) {
        files[count] = (packed_file){NAMES[i], tc_take_until(&texts, '~')};
        count += i == 0 || files[count].content.count > 0;
    }
    return archive_of(arena, files, count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_arena arena = {0};
    tc_bytes bytes = {data, size};
    bytes = is_zip(bytes) ? bytes : packed(&arena, bytes);
    read_facets(&arena, bytes, "3MF");
    tc_error error = {0};
    tc_profile *profile = tc_profile_parse(bytes.at, bytes.count, NULL, &error);
    succeeded(profile, &error);
    tc_profile_free(profile);
    tc_arena_free(&arena);
    return 0;
}
