# Answers lines of "RADIX APPLY GRAY FUNCTION ARGUMENT..." with Math::PlanePath::GrayCode.
use strict;
use warnings;
use Math::BigInt;
use Math::PlanePath::GrayCode;

while (<STDIN>) {
    my ($radix, $apply, $gray, $function, @arguments) = split;
    # Perl's own numbers lose digits past 2^53.
    my $large = grep { !/\./ && length > 6 } @arguments;
    ($radix, @arguments) = map { Math::BigInt->new($_) } $radix, @arguments
        if $large || $radix > 1000;
    my $path = Math::PlanePath::GrayCode->new(
        radix => $radix, apply_type => $apply, gray_type => $gray);
    print join(' ', $path->$function(@arguments)), "\n";
}
