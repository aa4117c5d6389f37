// The header is C++ too, and its names link.
#include <xmlsyl.h>

#include <iostream>
#include <memory>

int main() {
    const std::unique_ptr<xmlsyl_context, decltype(&xmlsyl_context_free)> context(xmlsyl_context_new(), xmlsyl_context_free);
    std::cout << xmlsyl_version() << '\n';
    return xmlsyl_context_set(context.get(), XMLSYL_LEVEL, 1);
}
