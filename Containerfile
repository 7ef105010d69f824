# An image for students: aufair, its tools, Debian's kernel source, and the starter's objects.
# It is built from a checkout, or from a handout, which has aufair.tgz and the course file.
ARG BASE=debian:trixie

FROM $BASE AS base
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates nodejs npm

FROM base AS package
WORKDIR /context
COPY . .
RUN mkdir /package && if [ -e aufair.tgz ]; then cp aufair.* /package; else npm pack --pack-destination /package; fi

FROM base
COPY --from=package /package /package
RUN npm install --global --no-audit --no-fund /package/*.tgz \
	&& aufair doctor --packages | xargs apt-get install -y --no-install-recommends clangd gdb git less nano \
	&& apt-get clean && npm cache clean --force

# The container is the sandbox, and none can start inside it.
ENV AUFAIR_TRUST=1 XDG_CACHE_HOME=/var/cache LANG=C.UTF-8

# At the root, the course file is above every folder.
RUN if [ -e /package/aufair.yml ]; then cp /package/aufair.yml /; fi

# aufair builds no 2.6.34. A dev container may give the user another number, so the cache is everyone's.
RUN mkdir -p /var/cache/aufair \
	&& (grep -qs '^linux: "2\.6' /aufair.yml || aufair build --starter --out /var/cache/aufair/starter) \
	&& chmod -R a+rwX /var/cache/aufair

RUN useradd --create-home --shell /bin/bash student && install -d -o student -g student /home/student/work
USER student
WORKDIR /home/student/work
CMD ["bash"]
