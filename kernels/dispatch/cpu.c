#include "kernels/dispatch/cpu.h"

#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

static gp_cpu this_cpu;

#ifdef GP_X86_64
#include <cpuid.h>

static unsigned usable_register_state(unsigned leaf1_ecx) {
    enum { YMM_STATE = 0x06, ZMM_STATE = 0xE6 }; /* XCR0: SSE, AVX; and the three of AVX-512 */
    if (!(leaf1_ecx & bit_OSXSAVE) || !(leaf1_ecx & bit_AVX)) {
        return 0;
    }
    unsigned low;
    unsigned high;
    __asm__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return ((low & YMM_STATE) == YMM_STATE ? GP_CPU_OS_YMM : 0U) |
           ((low & ZMM_STATE) == ZMM_STATE ? GP_CPU_OS_ZMM : 0U);
}

static unsigned instruction_sets(void) {
    const unsigned avx512 =
        bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | (unsigned)bit_AVX512VL | bit_BMI2;
    unsigned eax;
    unsigned ebx;
    unsigned ecx;
    unsigned edx;
    if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) {
        return 0;
    }
    return (ebx & bit_BMI2 ? GP_CPU_BMI2 : 0U) | (ebx & bit_AVX2 ? GP_CPU_AVX2 : 0U) |
           ((ebx & avx512) == avx512 ? GP_CPU_AVX512 : 0U) |
           (ecx & bit_AVX512VBMI ? GP_CPU_VBMI : 0U) | (ecx & bit_GFNI ? GP_CPU_GFNI : 0U);
}

static void identify(gp_cpu *cpu) {
    enum { ZEN3_FAMILY = 0x19 };
    unsigned vendor_words[4] = {0};
    unsigned unused;
    unsigned signature;
    unsigned leaf1_ecx;
    __cpuid(0, unused, vendor_words[0], vendor_words[2], vendor_words[1]);
    __cpuid(1, signature, unused, leaf1_ecx, unused);
    const char *vendor = (const char *)vendor_words;
    const unsigned family = ((signature >> 8) & 0xF) + ((signature >> 20) & 0xFF);
    const unsigned model = ((signature >> 4) & 0xF) | ((signature >> 12) & 0xF0);

    cpu->features = instruction_sets() | usable_register_state(leaf1_ecx);
    const bool microcoded = strcmp(vendor, "HygonGenuine") == 0 ||
                            (strcmp(vendor, "AuthenticAMD") == 0 && family < ZEN3_FAMILY);
    if ((cpu->features & GP_CPU_BMI2) && !microcoded) {
        cpu->features |= GP_CPU_FAST_PEXT;
    }

    unsigned brand_words[13] = {0};
    if ((unsigned)__get_cpuid_max(0x80000000U, NULL) >= 0x80000004U) {
        for (size_t i = 0; i < 3; i++) {
            unsigned *words = &brand_words[4 * i];
            __cpuid(0x80000002U + (unsigned)i, words[0], words[1], words[2], words[3]);
        }
    }
    const char *brand = (const char *)brand_words;
    brand += strspn(brand, " ");
    snprintf(cpu->name, sizeof cpu->name, "%.48s", *brand ? brand : vendor);
    snprintf(cpu->id, sizeof cpu->id, "%.12s-%u-%u-%u-%x", vendor, family, model, signature & 0xF,
             cpu->features);
}
#else
static void identify(gp_cpu *cpu) {
#ifdef GP_AARCH64
    cpu->features = GP_CPU_NEON; /* part of the architecture */
#endif
    char model[24] = "generic";
    FILE *file = fopen("/sys/devices/system/cpu/cpu0/regs/identification/midr_el1", "re");
    if (file) {
        if (fscanf(file, "%23s", model) != 1) {
            strcpy(model, "generic");
        }
        fclose(file);
    }
    struct utsname system;
    const char *machine = uname(&system) == 0 ? system.machine : "unknown";
    snprintf(cpu->name, sizeof cpu->name, "%.32s %s", machine, model);
    snprintf(cpu->id, sizeof cpu->id, "%.32s-%s-%x", machine, model, cpu->features);
}
#endif

/* Servers report the last cache of a whole socket, of which one core gets little. */
static size_t usable_cache_bytes(void) {
    const long most = 32L << 20;
    long reported = 0;
#ifdef _SC_LEVEL3_CACHE_SIZE
    reported = sysconf(_SC_LEVEL3_CACHE_SIZE);
#endif
    return (size_t)(reported > 0 && reported < most ? reported : most);
}

static void detect(void) {
    identify(&this_cpu);
    this_cpu.feature_bits = GP_CPU_FEATURE_BITS;
    this_cpu.cache_bytes = usable_cache_bytes();
    for (size_t end = strlen(this_cpu.name); end > 0 && this_cpu.name[end - 1] == ' '; end--) {
        this_cpu.name[end - 1] = '\0';
    }
    for (char *c = this_cpu.id; *c; c++) { /* it becomes part of a file name */
        if (!isalnum((unsigned char)*c)) {
            *c = '-';
        }
    }
    this_cpu.microarchitecture = gp_microarchitecture(this_cpu.id);
}

const gp_cpu *gp_this_cpu(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, detect);
    return &this_cpu;
}

const char *gp_cpu_describe_lack(unsigned missing) {
    static const char *const lacks[] = {
        "needs an x86-64 CPU with BMI2",
        "needs an x86-64 CPU with AVX2",
        "needs the operating system to enable the 256-bit registers",
        "needs an x86-64 CPU with AVX-512 F, DQ, BW and VL, and BMI2",
        "needs the operating system to enable the 512-bit registers",
        "needs an x86-64 CPU with AVX-512 VBMI",
        "needs an x86-64 CPU with GFNI",
        "needs an AArch64 CPU",
        "needs pext and pdep that are not microcoded",
    };
    _Static_assert(GP_LENGTH(lacks) == GP_CPU_FEATURE_BITS, "count and describe each feature");
    return lacks[__builtin_ctz(missing)];
}
